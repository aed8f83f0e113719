"""Untidy tables. Each is read as its author meant, or its doubt is named."""

import gc
from fractions import Fraction

import pytest

from reference import Group, InputError, Job, ParallelInstance, Task, load_schedule
from reference.files.options import UnusedInputWarning
from tests.support.tables import workbook

pytestmark = pytest.mark.filterwarnings("error")

TWO = [Job(4, 0, 3), Job(5, 0, 1)]


@pytest.mark.parametrize(
    ("content", "jobs"),
    [
        ("Processing times\n2026-01-05\np,q\n4,3\n5,1\n", TWO),
        ("Release and processing times of the jobs\np q\n4 3\n5 1\n", TWO),
        ("Week 12\nid p q\n1 4 3\n2 5 1\n", TWO),
        ("```csv\np,q\n4,3\n5,1\n```", TWO),
        ("# p q\n4 3\n5 1\n", TWO),
        ("# p q\n1 4 3\n2 5 1\n", TWO),
        ("# p,q\n4,3\n# later, perhaps\n5,1\n", TWO),
        ("p q\n4 3 # rush\n#\n5 1\n", TWO),
        ("p\t\tq\n4\t3\n5\t\t\t1\n", TWO),
        ("p\tr\tq\n4\t\t3\n5\t\t1\n", TWO),
        ("p   r   q\n4       3\n5   0   1\n", TWO),
        ("'p','q'\n'4',“3”\n'5,1\n", TWO),
        ("Process,Burst Time,Arrival Time\n1,4,0\n2,5,2\n", [Job(4), Job(5, 2)]),
        ("eligible,p\n{1,2,3},4\n{1, 3},[5,6,7]\n", [Job(4), Job((5, 6, 7), eligible=(1, 3))]),
        (
            'p,eligible\n4,2.0\n5,="1-2"\n7,\'2-3\n',
            [Job(4, 0, 0, [2]), Job(5, 0, 0, [1, 2]), Job(7, 0, 0, [2, 3])],
        ),
        ("p;q\n1,234;1.000,5\n", [Job(Fraction(617, 500), 0, Fraction(2001, 2))]),
        ('id,p\n"two\nlines",4\n', [Job(4, id="two\nlines")]),
        ("id,p\n#7,4\n#8,5\n", [Job(4, id="#7"), Job(5, id="#8")]),
        ('"Processing\nTime","Delivery\nTime"\n4,3\n5,1\n', TWO),
        ('"Release\nTime",p\n2,5\n', [Job(5, 2)]),
        ('"Draft\n"p","q"\n4,3\n5,1\n', TWO),
        ("id,p\n'Capacity,4\n", [Job(4, id="Capacity")]),
        ("Job,Estimated time\nJob 1,5\n", [Job(5, id="Job 1")]),
        ("Job;Machining time\nPart 1;5\n", [Job(5, id="Part 1")]),
        ("Task\tPlanned duration (h)\nJob 1\t5\n", [Job(5, id="Job 1")]),
        ("Hours,q\n4,3\n5,1\n", TWO),
        ("ptime q\n4 3\n5 1\n", TWO),
        ("p_1j,p_2j,p_3j\n4,5,6\n", [Job((4, 5, 6))]),
        ("Job  Estimated time\na  4\n", [Job(4, id="a")]),
        ("id,p\nTotal overhaul,4\n", [Job(4, id="Total overhaul")]),
    ],
)
def test_it_is_read_as_meant(read, content, jobs):
    assert read(content) == ParallelInstance(3, jobs)


def test_a_heading_of_one_letter_is_no_plural(read):
    assert read("size s p\n6 1 2\n", problem="groups").groups == (Group(6, 2, 1, delivery=0, id=1),)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("p\n100 200 300\n", "line 2.*one number or several"),
        ("p\n100,200,300\n", "line 2.*one number or several"),
        ("id;p\na;100 200 300\n", "line 2.*one number or several"),
        ("p\tq\n100 200\n", "line 2.*one number or several"),
        ("p\tq\n1.234\t1.000,5\n", "1.234 is ambiguous"),
        ("Duration (s),Release (min)\n1,2\n", "seconds"),
        ("id  p  r    eligible\na   4       1 2\n", "line 2.*leaves a column empty"),
        ("job     p   q\nJob 1   4\n", "line 2.*leaves a column empty"),
        ("# p eligible\n1 4 2\n", "line 2: has 3 values"),
        ('id,p,note\na,1,"\nb,2,"\nc,4,\n', "line 2.*takes in the rows up to line 3"),
        ("id,p\na,1\n# b,2\n", "line 3.*a job or a comment"),
        ("id\t\tp\tq\nlonger\t4\t3\na\t\t4\n", "column 2: has numbers but no heading"),
        ("id,p\na,1\nb,2\nTotal time (min),3\n", "line 4.*totals"),
        ("id,p\na,1\nb,2\n\nAltogether,3\n", "line 5.*totals"),
        ("id,note,p\na,,4\n,Total,4\n", "line 3.*totals"),
        ("id,p\na,4\nb,3\nAcme Total,7\nc,1\n", "line 4.*totals"),
        ("id,p\na,4\nb,3\n\nMachines:,2\n", "line 5.*a setting"),
        ("Job,Release,Processing time,,\n,,M1,M2,M3\na,1,4,5,6\n", "column 2: has numbers but no heading"),
        ("Job,Print time\nJob 1,5\nJob 2,3\n", 'calls the times "processing"'),
        ("Job\tPrint time\n\nJob 1\t5\n", 'calls the times "processing"'),
        ("Job;Length (mm);Cutting time (min)\na;900;5\n", "'Cutting time .*'Length .mm.'"),
        ("p,Set-up per lot\n4,1\n", "looks like setup"),
        ("Job,Print time\nJob 1,5,\n", 'calls the times "processing"'),
        ("job,1,2,3\np,4,5,6\n", "whose rows are jobs"),
        ("p (months),r (days)\n1,2\n", "months and days"),
        ("id,M1,M2,M3\na,1,1,1\nb,2,2,2\n,3,3,3\n", "line 4.*totals"),
        ("id,p\n\x1b[1ma,4\n", "control character .* from line 2"),
        ("id,p,note\na,4,5,rush\n", "line 2: 'rush' stands under no heading"),
        (workbook(["p", "r", "q"], [1, 5], [2, 1, 1], merge="B2:C2"), "row 2.*merged"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_could_be_misread_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "count", "words"),
    [
        ("a,4\nid,p\nb,3\n", 1, "ignored line 1"),
        ("id,p\na,1\nb,2\nc,4\nИтого,7\n", 4, "line 5 was read as a job"),
        (b"id,p\nT\xc3\xbcr,1\nT\xfcren,2\n", 2, "partly UTF-8"),
        ("id,p,Priority\na,4,Average\nb,3,Maximum\n", 2, "ignored the column 'Priority'"),
        ("Job  Duration  Available time\na  4  1\n", 1, "ignored the column 'Available time'"),
        ("Job,Time,Weight\na,4,1\n", 1, "ignored the column 'Weight'"),
        ("p,a\n4,2\n", 1, "'a' as min_machine"),
        ("p,q,,\n4,3,,check this\n", 1, "text to the right of the table, first in line 2"),
        (workbook(["p"], [1], [2], hide=2), 2, "hidden rows"),
        (workbook(["p", "Client"], [1, "Acme"], [2], merge="B2:B3"), 2, "ignored the column 'Client'"),
        (workbook(["p", "Cost"], [1, "=A2*2"], [2, 4]), 2, "ignored the column 'Cost'"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_lesser_doubt_is_a_warning(read, content, count, words):
    with pytest.warns(UnusedInputWarning, match=words):
        assert len(read(content)) == count


@pytest.mark.parametrize("title", ["[Draft] plan", "```csv"])
def test_a_title_does_not_make_a_schedule_json(tmp_path, title):
    (tmp_path / "plan").write_text(f"{title}\njob,machine\n1,2\n")
    assert load_schedule(tmp_path / "plan", ParallelInstance(2, [Job(1)])).tasks == (Task(1, 2),)


@pytest.mark.parametrize(
    "unit", ["Time per item", "Processing time per item", "Unit processing time", "Cycle time"]
)
@pytest.mark.parametrize("size", ["n_j", "Number of jobs"])
def test_the_usual_headings_of_groups(read, size, unit):
    assert read(f"{size},{unit},q\n5,2,10\n", problem="groups").groups == (Group(5, 2, 0, delivery=10, id=1),)


def test_q_is_the_size_only_where_no_other_column_could_be(read):
    assert read("p,q\n2,10\n", problem="groups").groups[0].size == 10
    with pytest.raises(InputError, match="column 'n': is ambiguous: it may be the size"):
        read("n,p,q\n5,2,10\n", problem="groups")


@pytest.fixture
def tasks(tmp_path):
    def tasks(content, **options):
        (tmp_path / "plan").write_text(content)
        return load_schedule(tmp_path / "plan", ParallelInstance(2, [Job(3)]), **options).tasks

    return tasks


@pytest.mark.parametrize("times", ["S_j,C_j", "Start date,End date"])
def test_the_usual_headings_of_a_schedule(tasks, times):
    assert tasks(f"Job,Machine,{times}\n1,2,4,7\n") == (Task(1, 2, 4, 7),)


@pytest.mark.parametrize("heading", ["From", "Time"])
def test_a_column_that_may_hold_the_starts_is_not_dropped(tasks, heading):
    with pytest.raises(InputError, match=f"column '{heading}': is ambiguous: it may be the start"):
        tasks(f"Job,Machine,{heading}\n1,2,4\n")
    with pytest.warns(UnusedInputWarning):
        assert tasks(f"Job,Machine,{heading},Duration\n1,2,4,3\n", ignore=[heading]) == (Task(1, 2),)


def test_the_garbage_collector_runs_again_after_a_refusal(read):
    with pytest.raises(InputError):
        read("p\n-1\n")
    assert gc.isenabled()


def test_another_alphabet_is_not_passed_off_as_western(read):
    content = "id,p\nКарты,4\n".encode("cp1251")
    with pytest.warns(UnusedInputWarning, match="name its --encoding"):
        assert read(content).jobs[0].length == 4
    assert read(content, encoding="cp1251").jobs[0].id == "Карты"
