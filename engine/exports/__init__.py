"""The schedule and the drawing, made from whichever layers a study has."""
