"""Opens text, JSON, workbooks and DataFrames, and hands their content to `layouts`."""
