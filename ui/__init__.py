"""The dock panel and the set-up dialog. They hold no formula: they run the Processing tools."""
