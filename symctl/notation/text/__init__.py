"""Text before it is parsed: pasted marks, other systems' spellings, words and tokens."""
