"""The line finder of Ouwayed and Belaïd: paving the page with cells and merging those of one direction."""
