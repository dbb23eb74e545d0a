"""Deskewing, segmenting and script identification on a PAGE tree. Private."""
