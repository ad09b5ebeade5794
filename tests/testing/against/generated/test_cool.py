import pytest

from loops_repl.testing.against.generated.cool.generator import pattern_for
from loops_repl.testing.against.generated.cool.layout import tidy
from loops_repl.testing.against.generated.cool.patterns import PATTERNS
from loops_repl.testing.against.traits import Standing, traits_of
from tests.testing.against.cool_variants import FAULTY, RIGHT
from tests.testing.against.support import cool_program, differs, sample


def samples():
    return [sample(*cool_program(1, number)) for number in range(1, 201)]


def test_200_programs_are_portable():
    assert {traits_of(each).standing for each in samples()} == {Standing.PORTABLE}


def test_200_programs_use_every_pattern_whatever_the_seed():
    for seed in (0, 99_999):
        assert {pattern_for(seed, n) for n in range(1, 201) if n % 3} == set(PATTERNS)


@pytest.mark.parametrize("name", RIGHT)
def test_an_interpreter_passes_however_it_settles_what_the_course_leaves_open(name):
    assert [each.source.text for each in samples() if differs(name, each)] == []


def test_200_programs_find_each_fault():
    shortest = sorted(samples(), key=lambda each: len(each.source.text))
    assert [name for name in FAULTY if not any(differs(name, each) for each in shortest)] == []


def test_a_seed_repeats_its_programs():
    assert cool_program.__wrapped__(1, 6) == cool_program(1, 6) != cool_program(2, 6)


def test_layout_gives_a_line_to_each_feature_and_outer_step():
    text = 'class A{};class B{f():Int{{case ~1 of x:Int=>{"a ;";};esac;(1)@A.g(2,3);}};};'
    assert tidy(text).splitlines() == [
        "class A { };",
        "class B {",
        "    f() : Int { {",
        '        case ~1 of x : Int => { "a ;"; }; esac;',
        "        (1)@A.g(2, 3);",
        "    } };",
        "};",
    ]
