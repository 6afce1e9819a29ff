import pytest

from tests.formulas.tables import paper
from xl_mrs.formulas import evaluate
from xl_mrs.formulas.caller import Block


def peers(block):
    return [row[0] for row in evaluate("MRS_PEERS", paper(), "DMU6", block=block)]


def test_the_last_row_of_a_short_block_counts_the_rows_that_it_does_not_show():
    formula = '=MRS_PEERS(A1:C8,"DMU6")'
    assert peers(Block(formula, 4, 5)) == peers(Block(formula, 9, 1)) == ["Peer", "DMU2", "DMU3", "DMU4"]
    assert peers(Block(formula, 3, 5))[:3] == ["Peer", "DMU2", "... and 2 more"]
    assert peers(Block(formula, 2, 5))[:2] == ["Peer", "... and 3 more"]


@pytest.mark.parametrize(
    ("formula", "room"),
    [
        ("=MRS_PEERS(A:C,E1)", 3),
        ("{=XLMRS.FORMULAS.MRS_PEERS(A1:C8;E1)}", 3),
        ("='C:\\Some (one)\\xl_mrs.xlam'!MRS_PEERS(A:C,E1)", 3),
        ('=IFERROR(MRS_PEERS(A:C,"a)"),"")', 3),
        ("=TRANSPOSE(MRS_PEERS(A:C,E1))", 2),
        ("=INDEX(MRS_PEERS(A:C,LEFT(E1,4)),0,1)", 3),
        ("=INDEX(MRS_PEERS(A:C,E1),,1)", 3),
        ('=IF(E1="","",MRS_PEERS(A:C,E1))', 3),
        ('{=IF(ISERROR(MRS_PEERS(A:C;E1));"MRS_PEERS(";_xlfn.IFNA(TRANSPOSE((MRS_PEERS(A:C;E1)));0))}', 2),
        ("=CHOOSE(F1,MRS_TARGETS(A:C,E1),MRS_PEERS(A:C,E1))", 3),
        ("=IF(ROWS(MRS_PEERS(A:C,E1))>2,G1:G3)", None),
        ("=IF(MRS_PEERS(A:C,E1)=G1,1,0)", None),
        ("=INDEX(MRS_PEERS(A:C,E1),{4;3;2},1)", None),
        ("=VLOOKUP(G1:G3,MRS_PEERS(A:C,E1),2,FALSE)", None),
        ("=MRS_TABLE(A:C)", None),
    ],
)
def test_only_a_block_that_shows_the_rows_in_order_has_a_last_row(formula, room):
    assert Block(formula, 3, 2).room("MRS_PEERS") == room


def test_arguments_are_parted_outside_texts_and_brackets():
    block = Block("""{=MRS_PEERS($'a;b'.A1:C8; "x;"")"; ; IF(A1;{1;2};T[[a],[b]]))}""", 3, 2)
    assert block.arguments("MRS_PEERS") == ["$'a;b'.A1:C8", '"x;"")"', "", "IF(A1;{1;2};T[[a],[b]])"]
