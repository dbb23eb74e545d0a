"""Random pages that show what is rare in real ground truth."""
