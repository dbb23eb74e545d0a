"""Decoding and encoding image files and PDFs. Private."""
