"""One report for each row of a table: plan the rows, render them in workers, keep a ledger, write a summary."""
