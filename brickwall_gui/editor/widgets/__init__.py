"""Fields, galleries, prompts and progress. They know nothing of walls."""
