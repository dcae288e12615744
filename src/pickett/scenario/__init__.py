"""What a battle is: the schema, its file and changes to it."""
