"""New, Open, Save, Resize and recovery."""
