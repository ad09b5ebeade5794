import zlib

import pytest

from loops_repl.languages.loops.values import SIGNATURES
from loops_repl.testing.against.generated.loops.layout import tokens
from tests.testing.against import support
from tests.testing.against.loops_variants import FAULTY, RIGHT
from tests.testing.against.support import loops_program as program

PART_1 = {*"return true false ( ) ;".split(), *SIGNATURES}


def differs(name, text):
    return support.differs(name, support.sample(text))


@pytest.mark.parametrize("part", FAULTY)
def test_the_right_evaluator_passes_200_programs_of_each_part(part):
    assert not [n for n in range(1, 201) if differs("plain", program(1, n, part))]


@pytest.mark.parametrize("name", RIGHT)
def test_so_does_one_that_settles_otherwise_what_the_course_leaves_open(name):
    assert not [(n, p) for p in (1, 4) for n in range(1, 151) if differs(name, program(1, n, p))]


@pytest.mark.parametrize("part", FAULTY)
def test_200_programs_of_a_part_find_each_fault_up_to_that_part(part):
    names = [name for earlier in range(1, part + 1) for name in FAULTY[earlier]]
    texts = sorted((program(1, n, part) for n in range(1, 201)), key=len)
    assert [name for name in names if not any(differs(name, text) for text in texts)] == []


def test_each_part_keeps_to_its_constructs():
    texts = {part: "\n".join(program(1, n, part) for n in range(1, 201)) for part in FAULTY}
    words = {part: set(tokens(text)) for part, text in texts.items()}
    assert {word for word in words[1] if not word.isdigit()} == PART_1 and "//" not in texts[1]
    assert ["if" in words[part] for part in FAULTY] == [False, False, True, True]
    assert ["while" in words[part] for part in FAULTY] == [False, False, False, True]


def test_a_seed_repeats_its_programs():
    assert program.__wrapped__(1, 5, 4) == program(1, 5, 4) != program(2, 5, 4)


def test_a_seed_gives_the_programs_that_it_gave_before():
    text = "".join(program(1, n, part) for part in FAULTY for n in range(1, 201))
    assert zlib.crc32(text.encode()) == 1561274036
