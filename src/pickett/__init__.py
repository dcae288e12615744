"""A continuous-flow battle model, and studies made with it."""
