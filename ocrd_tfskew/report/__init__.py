"""The HTML report: a contact sheet, and a view of each page that loads only when it is opened."""
