from pickett.cli import main

main()
