"""Brickwall, the application. Its public interface is the command line; every Python name here is private."""
