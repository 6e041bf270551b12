"""Storm sewers and roof drains."""

from .field import Groups, text

GROUPS: Groups = {
    "Networks": (
        text("node", "Node", "The name of a node; it places a row that has no geometry."),
        text("from_node", "From node", "With to_node, it joins a row that has no geometry."),
        text("to_node", "To node"),
    ),
}
