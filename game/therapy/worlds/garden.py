"""Sit and stand's garden, which fills with what the patient stands up to plant and to pick."""

from bci.language import N_
from game.therapy.worlds.catalogue import Find, Variety, World, in_varieties

_COURSE = (
    Find("tulips", N_("Tulips"), "plant"),
    Find("cherry_tree", N_("A cherry tree"), "plant"),
    Find("lavender", N_("Lavender"), "plant"),
    Find("lettuces", N_("Lettuces"), "plant"),
    Find("sunflowers", N_("Sunflowers"), "plant"),
    Find("bench", N_("The garden bench"), "object"),
    Find("pear_tree", N_("A pear tree"), "plant"),
    Find("roses", N_("Roses"), "plant"),
    Find("tomatoes", N_("Tomatoes"), "plant"),
    Find("poppies", N_("Poppies"), "plant"),
    Find("pond", N_("The pond"), "place"),
    Find("plum_tree", N_("A plum tree"), "plant"),
    Find("irises", N_("Irises"), "plant"),
    Find("beans", N_("Runner beans"), "plant"),
    Find("shed", N_("The potting shed"), "place"),
    Find("lemon_tree", N_("A lemon tree"), "plant"),
    Find("dahlias", N_("Dahlias"), "plant"),
    Find("beehive", N_("The beehive"), "object"),
    Find("pumpkins", N_("Pumpkins"), "plant"),
    Find("lupins", N_("Lupins"), "plant"),
    Find("peach_tree", N_("A peach tree"), "plant"),
    Find("arch", N_("The rose arch"), "place"),
    Find("hydrangeas", N_("Hydrangeas"), "plant"),
    Find("wheelbarrow", N_("The harvest barrow"), "object"),
    Find("table", N_("A table for guests"), "place"),
)
_RARE = (
    (5, Find("bird_bath", N_("A blue tit at the bird bath"), "species")),
    (20, Find("hedgehog", N_("A hedgehog"), "species")),
    (45, Find("hens", N_("Hens"), "species")),
    (80, Find("sundial", N_("The sundial"), "object")),
    (125, Find("rabbit", N_("A rabbit"), "species")),
    (180, Find("dovecote", N_("The dovecote"), "object")),
    (250, Find("peacock", N_("A peacock"), "species")),
)
_COLOURS = (
    Variety("white", N_("in white")),
    Variety("apricot", N_("in apricot")),
    Variety("lilac", N_("in lilac")),
    Variety("yellow", N_("in yellow")),
    Variety("burgundy", N_("in burgundy")),
    Variety("coral", N_("in coral")),
)
_BRED = ("tulips", "roses", "poppies", "irises", "dahlias", "lupins")

WORLD = World(
    "sit_stand",
    N_("Your garden"),
    _COURSE,
    _RARE,
    # After the course, each visit plants one bed anew in another colour.
    in_varieties([find for find in _COURSE if find.id in _BRED], _COLOURS),
    music="garden",
)
