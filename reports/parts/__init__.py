"""The words, verdicts, tables and charts that sheets and answers share."""
