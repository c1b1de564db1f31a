from fractions import Fraction
from itertools import combinations

import pytest
import sympy
from helpers import as_gram, proved

from exactiso import InputError, SubspaceTuple, catalog, compare, describe, numeric, symmetry_group
from exactiso.core.expressions.numbers import number

ETFS = {
    "simplex:5": (5, 6),
    "paley:11": (5, 11),
    "paley:27": (13, 27),
    "singer:3": (4, 13),
    "singer:4": (5, 21),
    "singer:2:4": (7, 15),
    "harmonic:4x4:0.1,0.2,0.3,1.0,2.0,3.0": (6, 16),
    "conference:7": (4, 8),
    "conference:9": (5, 10),
    "conference:13": (7, 14),
    "steiner:4": (6, 16),
    "steiner:5": (10, 25),
    "steiner:7:3": (7, 28),
    "steiner:9:3": (12, 45),
    "steiner:13:3": (26, 91),
    "steiner:13:4": (13, 65),
    "steiner:16:4": (20, 96),
    "sic:2": (2, 4),
    "sic:3": (3, 9),
    "sic:3:(3 + 4*I)/5": (3, 9),
    "sic:4": (4, 16),
    "weyl-heisenberg:0,1,root(x^2 + x + 1, I)": (3, 9),
    "hoggar": (8, 64),
    "equiangular-28": (7, 28),
    "equiangular-276": (23, 276),
    "naimark:singer:3": (9, 13),
    "conjugate:paley:7": (3, 7),
}


@pytest.mark.parametrize("name", ETFS)
def test_equiangular_tight_frames_meet_the_welch_bound_exactly(name):
    (d, n), facts = ETFS[name], describe(catalog.build(name))
    assert (facts.ambient, facts.count) == (d, n)
    assert facts.squared_cosines == [Fraction(n - d, d * (n - 1))] == [facts.coherence**2]
    assert facts.tight and facts.equiangular and facts.meets_welch_bound and facts.irreducible


@pytest.mark.parametrize(
    ("name", "r", "d", "n"),
    [
        ("radon-hurwitz:2:4", 2, 4, 4),
        ("radon-hurwitz:6:4", 6, 12, 4),
        ("radon-hurwitz:4:6", 4, 8, 6),
        ("radon-hurwitz:4:8:C", 4, 8, 8),
        ("radon-hurwitz:8:10", 8, 16, 10),
        ("radon-hurwitz:16:11", 16, 32, 11),
        ("planes:sic:3", 2, 6, 9),
        ("planes:conference:7", 2, 8, 8),
    ],
)
@pytest.mark.slow
def test_equi_isoclinic_tight_fusion_frames(name, r, d, n):
    t = catalog.build(name)
    assert (t.dims, t.ambient) == ((r,) * n, d)
    welch = number(f"{n * r - d}/{d * (n - 1)}")
    assert all(
        t.transition(i, j) @ t.transition(j, i) == t.gram.identity(r) * welch for i, j in combinations(range(n), 2)
    )
    assert (t.gram == t.gram.conjugate()) == (not name.endswith("C"))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_mutually_unbiased_bases(q):
    t = catalog.mub(q)
    assert (len(t), t.ambient) == (q * q + q, q)
    assert all(t.trace([i, j]) == Fraction(i // q != j // q, q) for i, j in combinations(range(len(t)), 2))


@pytest.mark.parametrize(("name", "d", "n"), [("E6", 6, 36), ("E7", 7, 63), ("E8", 8, 120)])
def test_root_systems(name, d, n):
    facts = describe(catalog.root_system(name))
    assert (facts.ambient, facts.count, facts.tight, facts.squared_cosines) == (d, n, True, [Fraction(1, 4), 0])


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("simplex:5", 720),
        ("paley:11", 55),  # q (q - 1)/2
        ("paley:27", 1053),  # with the Frobenius map
        ("singer:3", 39),
        ("conference:13", 1092),  # PSL(2, 13)
        ("steiner:4", 11520),  # 2^4 : S6
        ("sic:2", 12),
        ("sic:3", 216),  # the Hessian group
        ("sic:3:-1", 54),
        ("sic:3:E(7)", 27),
        ("sic:4", 48),
        ("hoggar", 387072),  # 2^6 : PSU(3, 3)
        ("mub:5", 3000),  # 5^2 : SL(2, 5)
        ("equiangular-28", 1451520),  # Sp(6, 2)
        ("equiangular-276", 495766656000),  # Co3
        ("roots:E6", 51840),  # the Weyl groups, modulo -1 where they hold it
        ("roots:E7", 1451520),
        ("roots:E8", 348364800),
        ("equiangular-176", 44352000),  # Higman and Sims
        ("symplectic:5", 3000),  # 5^2 : SL(2, 5)
        ("symplectic:8", 92897280),  # 2^6 : Sp(6, 2)
        ("quadric:3:1", 1451520),  # Sp(6, 2) again
        ("quadrangle:3:1", 6048),  # PSU(3, 3)
        ("quartic:37", 333),  # q (q - 1)/4
        ("totally-symmetric:3,2", 120),
        ("totally-symmetric:3,2,1:1", 720),
        ("quaternionic:6", 360),  # A6
        ("radon-hurwitz:2:4", 24),
        ("radon-hurwitz:4:6", 360),  # A6
    ],
)
def test_symmetry_orders_are_those_of_the_literature(name, order):
    t = catalog.build(name)
    assert proved(symmetry_group(t)).order == numeric.symmetry_group(t).order == order


@pytest.mark.parametrize(
    ("name", "condition"),
    [
        ("paley:9", "prime power q = 3 .mod 4."),
        ("paley:15", "prime power"),
        ("conference:8", "odd prime power"),
        ("singer:6", "prime power"),
        ("steiner:8:3", "divide"),
        ("steiner:25:4", "give its blocks"),
        ("mub:6", "prime power"),
        ("sic:3:2", "modulus 1"),
        ("radon-hurwitz:4:7", "rho.r. . 2 = 6"),
        ("harmonic:7:1,8", "none twice"),
        ("roots:F4", "E6, E7 and E8"),
        ("naimark:harmonic:3:0,1,2", "not orthogonal"),
        ("quartic:17", "t odd"),
        ("octic:17", "a and b odd"),
        ("hall:19", "27"),
        ("twin-primes:13", "odd prime powers"),
        ("gmw:2:6:4:3", "proper divisor"),
        ("gmw:2:6:3:7", "prime to"),
        ("menon:9", "at least b - 1"),
        ("menon:0", "at least b - 1"),
        ("skew-hadamard:5", "3 .mod 4."),
        ("double:singer:3", r"n - 2d"),
        ("double:harmonic:7:0,1,2", "equiangular tight frame"),
        ("tremain:5", "1 or 3"),
        ("hyperoval:6", "power of 2"),
        ("quadrangle:3:4", "k <= q"),
        ("quadric:3:0", "the sign"),
        ("six-lines:2", "modulus 1"),
        ("et-taoui:7", "1 .mod 4."),
        ("harmonic-planes:7:6", "k < q - 1"),
        ("totally-symmetric:2,3", "do not increase"),
        ("totally-symmetric:3,3:0", "corner"),
        ("sum:paley:7+sic:3", "one length"),
        ("copies:0:sic:2", "at least 1"),
        ("naimark", "takes the arguments"),
        ("paley", "takes the arguments Q"),
        ("paley:seven", "expected an integer"),
        ("penrose", "its names are"),
    ],
)
def test_impossible_parameters_give_the_condition(name, condition):
    with pytest.raises(InputError, match=condition):
        catalog.build(name)


FACTS = "tight", "equiangular", "equichordal", "equi_isoclinic", "real", "irreducible", "meets_simplex_bound"
QUATERNIONIC = catalog.radon_hurwitz(2, 5, "C")


@pytest.mark.parametrize(
    ("t", "true"),
    [
        (
            catalog.sic(2),
            {"tight", "equiangular", "equichordal", "equi_isoclinic", "irreducible", "meets_simplex_bound"},
        ),
        (catalog.mub(2), {"tight", "irreducible"}),
        (
            catalog.build("complement:paley:7"),
            {"tight", "equiangular", "equichordal", "irreducible", "meets_simplex_bound"},
        ),
        (SubspaceTuple.from_vectors([[1, "I", 0], [1, 2, 0], ["I", 2, 0]]), set()),
        (SubspaceTuple.from_vectors([[1, 0], [1, "I"], [1, "2*I"]]), {"real", "irreducible"}),
        (catalog.direct_sum(catalog.sic(2), catalog.sic(2).conjugate()), set(FACTS) - {"irreducible"}),
        (catalog.direct_sum(catalog.sic(2), catalog.sic(2)), set(FACTS) - {"irreducible", "real"}),
        (QUATERNIONIC, set(FACTS) - {"real"}),
        (catalog.direct_sum(QUATERNIONIC, QUATERNIONIC), set(FACTS) - {"irreducible"}),
    ],
)
def test_descriptions(t, true):
    for facts in (describe(t), describe(as_gram(t)), numeric.describe(t)):
        assert {fact for fact in FACTS if getattr(facts, fact)} == true


def test_a_quaternionic_tuple_is_isomorphic_to_its_conjugate_without_being_real():
    assert compare(QUATERNIONIC, QUATERNIONIC.conjugate()) and not describe(QUATERNIONIC).real


def test_principal_angles_are_exact():
    t = SubspaceTuple.from_spans([[[1, 0, 0, 0], [0, 1, 0, 0]], [[1, 0, 1, 1], [0, 1, 0, 1]], [[1, 0, 0, 0]]])
    root = sympy.sqrt(5)
    facts = describe(t)
    assert facts.squared_cosines == [1, (5 + root) / 10, Fraction(2, 5), (5 - root) / 10] and facts.coherence == 1
    assert facts.principal_angles == pytest.approx(numeric.describe(t).principal_angles, abs=1e-7)
