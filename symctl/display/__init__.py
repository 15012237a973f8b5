"""How values are shown: decimals, letters, and what is named or abridged for want of room."""
