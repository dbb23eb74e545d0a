"""The three OCR-D processors. Private."""
