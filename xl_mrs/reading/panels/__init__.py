"""Panels as people keep them. Each step here makes an ordinary table of one layout, or gives None for any other."""
