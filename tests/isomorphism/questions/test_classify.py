import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations

import networkx as nx
import pytest
from helpers import as_gram, near_pair, proved, seeds, shuffled, tuple_of

from exactiso import SubspaceTuple, catalog, classify, compare, gadgets, limits, numeric, verify
from exactiso.core.fields.reduction import reductions
from exactiso.core.fields.tower import QQ
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.tuples.initial_colouring import InitialColouring

GRAPHS = [g for g in nx.graph_atlas_g() if len(g) == 5]


@pytest.mark.parametrize("group", ["unitary", "linear"])
@pytest.mark.parametrize("permute", [False, True])
@pytest.mark.parametrize("antiunitary", [False, True])
def test_classes_are_those_of_pairwise_comparison(group, permute, antiunitary):
    for draw in seeds(4):
        a, b, d = near_pair(draw, draw.random() < 0.5, True)
        x, y = tuple_of(a, d), tuple_of(b, d)
        rewritten = tuple_of(
            [[[f"{complex(z).real:.0f}*sqrt(3) + {complex(z).imag:.0f}*sqrt(-3)" for z in v] for v in s] for s in b], d
        )
        tuples = [x, rewritten, y, shuffled(x, draw), x.conjugate(), shuffled(rewritten, draw), rewritten.conjugate()]
        result = classify(tuples, group, permute, antiunitary)
        label = {i: k for k, members in enumerate(result.classes) for i in members}
        for i, j in combinations(range(len(tuples)), 2):
            assert (label[i] == label[j]) == bool(compare(tuples[i], tuples[j], group, permute, antiunitary))
        assert numeric.classify(tuples, group, permute, antiunitary).classes == result.classes
        for i, p in ((i, p) for i, p in enumerate(result.to_json()["permutations"]) if p):
            assert compare(tuples[result.classes[label[i]][0]], tuples[i].take(p), group, False, antiunitary)


def test_every_membership_has_a_witness_and_a_certificate():
    result = classify([catalog.paley(7), catalog.simplex(3), catalog.singer(2), catalog.steiner(3)], permute=True)
    assert (result.classes, result.representatives, result.sizes) == ([[0, 2], [1], [3]], [0, 1, 3], [2, 1, 1])
    assert (
        proved(result.comparison(2)).permutation == result.witness(2).permutation == result.to_json()["permutations"][2]
    )
    assert verify(result.certificate(0, 1)).claim["verdict"] == "not isomorphic"


@pytest.mark.parametrize(("n", "count"), [(3, 2), (4, 3), (5, 7), (6, 16)])
def test_two_graphs_are_counted_as_by_mallows_and_sloane(n, count):
    tuples = [catalog.seidel(g, descendant=True) for g in nx.graph_atlas_g() if len(g) == n - 1]
    assert len(classify(tuples, permute=True).classes) == count


@pytest.mark.parametrize("jobs", [1, 2])
def test_members_follow_a_representative_into_another_field(jobs):
    """These lines have no symmetry, so each has one right permutation."""
    vectors, orders = [[1, 0], [1, 1], [1, 3], [2, 9]], [[0, 1, 2, 3], [1, 2, 3, 0], [0, 2, 1, 3], [3, 0, 2, 1]]
    tuples = [
        SubspaceTuple.from_vectors([[f"{x}*{scale}" for x in vectors[i]] for i in order])
        for order, scale in zip(orders, [1, "sqrt(2)", "sqrt(2)", "sqrt(2)"], strict=True)
    ]
    found = classify(tuples, permute=True, jobs=jobs).to_json()["permutations"]
    assert found == [None, *([order.index(i) for i in range(4)] for order in orders[1:])]


def test_a_collection_needs_no_common_field():
    primes = [p for p in range(2, 200) if all(p % q for q in range(2, p))][:40]
    tuples = [SubspaceTuple.from_vectors([[1, 0], [1, f"sqrt({p})"]]) for p in primes]
    assert classify([*tuples, SubspaceTuple.from_gram([[1, 1], [1, 3]])]).classes[0] == [0, 40]


def collection():
    [draw, *_] = seeds(1)
    tuples = [gadgets.unitary(g) for g in GRAPHS] + [catalog.sic(3), catalog.sic(3, "E(9)"), catalog.sic(3, -1)]
    return tuples + [shuffled(t, draw) for t in tuples * 2]


def test_processes_and_threads_give_the_serial_answer():
    serial = classify(collection(), permute=True).to_json()
    assert len(serial["classes"]) == 36
    assert classify(collection(), permute=True, jobs=2).to_json() == serial
    with ThreadPoolExecutor(2) as threads:
        assert classify(collection(), permute=True, executor=threads).to_json() == serial


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as running:
        yield running


@pytest.mark.slow
def test_the_command_on_a_dask_cluster(cluster, run, file):
    graphs = file("g.g6", b"".join(nx.to_graph6_bytes(g, header=False) for g in GRAPHS * 3))
    arguments = "classify", graphs, "--as", "unitary-gadget", "--permute", "--json"
    assert run(*arguments, "--scheduler", cluster.scheduler_address) == run(*arguments)


@pytest.mark.slow
def test_a_dask_worker_may_be_killed(cluster, tmp_path):
    started, killed = tmp_path / "started", tmp_path / "killed"

    def slow(t):
        """Holds the first worker that gets here in mid-task, until it is killed."""
        if not started.exists():
            (tmp_path / "pid").write_text(str(os.getpid()))
            (tmp_path / "pid").rename(started)
            time.sleep(60)
        return t

    def kill():
        for _ in range(600):
            if started.exists():
                [pid] = [w.pid for w in cluster.workers.values() if w.pid == int(started.read_text())]
                os.kill(pid, signal.SIGKILL)
                return killed.touch()
            time.sleep(0.1)

    tuples = collection()
    threading.Thread(target=kill, daemon=True).start()
    with cluster.get_client() as client:
        items = [*tuples[:40], partial(slow, tuples[40]), *tuples[41:]]
        result = classify(items, permute=True, executor=client.get_executor(pure=False))
    assert killed.exists() and result.to_json() == classify(tuples, permute=True).to_json()


DOOMED = """
import distributed, os, time
options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
cluster = distributed.LocalCluster(n_workers=0, processes=False, protocol="tcp", **options)
print(cluster.scheduler_address, flush=True)
while not cluster.scheduler.tasks:
    time.sleep(0.05)
%s
"""


@pytest.mark.parametrize("end", ["cluster.close()", "os._exit(1)"])
@pytest.mark.slow
def test_a_lost_cluster_is_a_plain_error(end):
    pytest.importorskip("distributed")
    with subprocess.Popen([sys.executable, "-c", DOOMED % end], stdout=subprocess.PIPE, text=True) as scheduler:
        try:
            words = "classify", "catalog:sic:2", "catalog:sic:2", "--scheduler", scheduler.stdout.readline().strip()
            done = subprocess.run(
                [sys.executable, "-m", "exactiso", *words], capture_output=True, text=True, timeout=60
            )
        finally:
            scheduler.kill()
    assert done.returncode == 2 and "is it still running" in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_prime_late_in_a_collection(jobs):
    prime = next(reductions(QQ)).prime
    slopes = [*range(1, 41), *range(-40, 0), f"1/{prime}", 7, f"-1/{prime}"]
    result = classify([SubspaceTuple.from_vectors([[1, 0], [1, x]]) for x in slopes], permute=True, jobs=jobs)
    assert result.classes == [*([k, 79 - k, *[81] * (k == 6)] for k in range(40)), [80, 82]]


def test_representatives_that_leave_the_memory_come_back():
    tuples = collection()
    with limits(entries=4000):
        assert classify(tuples, permute=True).to_json() == classify(tuples, permute=True, jobs=2).to_json()


@pytest.mark.parametrize("group", ["unitary", "linear"])
@pytest.mark.parametrize("name", ["steiner:4", "fourier:5", "planes:sic:2", "harmonic:9:0,1,3"])
def test_the_way_a_tuple_is_written_has_no_say_in_its_steps(name, group):
    t = catalog.build(name)
    copies = [
        t,
        as_gram(t).coloured(t.colours),
        t.coloured(InitialColouring(t.labels, ("only",) * len(t))),
        shuffled(t, next(seeds(1))),
    ]
    both_invariants = [
        ExactPrepared(copy.over(t.field), group, next(reductions(t.field))).invariants for copy in copies
    ]
    assert len({tuple((step, p.cost(step)) for step in p.steps(0)) for p in both_invariants}) == 1
    assert classify(copies, group, permute=True).sizes == [4]


@pytest.mark.parametrize("group", ["unitary", "linear"])
def test_lines_of_two_kinds_are_one_class_however_they_are_written(group):
    """With few symmetries, these are sorted by their dephased tables. One block is the same as none."""
    for draw in seeds(6):
        vectors = [[1, *(draw.randint(-9, 9) for _ in "xy")] for _ in range(6)]
        t = SubspaceTuple.from_vectors(vectors, labels=["a", "a", "a", 1, 1, 1])
        in_one, in_two = (t.coloured(InitialColouring(t.labels, blocks)) for blocks in (("only",) * 6, (0, 1) * 3))
        copies = [
            t,
            in_one,
            shuffled(in_one, draw),
            as_gram(t).coloured(in_one.colours),
            in_two,
            shuffled(in_two, draw),
        ]
        assert classify(copies, group, permute=True).classes == [[0, 1, 2, 3], [4, 5]]


@pytest.mark.slow
def test_a_dask_client_serves_as_the_executor(cluster):
    with pytest.importorskip("distributed").Client(cluster) as client:
        found = classify(collection(), permute=True, executor=client)
    assert found.to_json() == classify(collection(), permute=True).to_json()


@pytest.mark.slow
@pytest.mark.parametrize("is_guarded", [False, True])
def test_a_script_whose_workers_are_spawned_is_told_of_the_main_guard(file, is_guarded):
    lines = [
        "import multiprocessing, exactiso",
        "multiprocessing.set_start_method('spawn', force=True)",
        'if __name__ == "__main__":' if is_guarded else "if True:",
        "    print(exactiso.classify([exactiso.catalog.simplex(2)] * 2, jobs=2).classes)",
    ]
    done = subprocess.run(
        [sys.executable, file("script.py", "\n".join(lines))], capture_output=True, text=True, check=False
    )
    if is_guarded:
        assert done.stdout == "[[0, 1]]\n"
    else:
        assert "could not start; in a script, put the work under `if __name__" in done.stderr
        assert "memory" not in done.stderr
