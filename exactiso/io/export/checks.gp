\\ == numbers
default(recover, 0); default(breakloop, 0);  \\ so that any error ends the script, with a status that is not 0
default(realprecision, 1000); default(debugmem, 0);
need(fact, what) = if(!fact, print("FAILED: ", what); quit(1));

\\ The field is a tower: each generator is a root of a polynomial over those before, and has a place in C. Arithmetic is
\\ exact. Floats only tell which exact root is meant and the sign of a number that is not 0, and only if that is plain.
tower(depth) = unknowns = Vecrev(vector(depth, k, varlower("y"))); generators = moduli = places = listed = letters = mirrored = point = turns = []; forms = Map();
pi = varhigher("pi");
\\ GP can hold one number in several forms, which == tells apart. So numbers are compared and sorted only in the form
\\ plain(a): the generators are put back in for their variables, which reduces whatever was left unreduced.
plain(a) = {
  my(b = simplify(liftall(a)), c);
  if(type(b) == "t_VEC" || type(b) == "t_COL" || type(b) == "t_MAT", return(apply(plain, b)));
  if(type(b) != "t_POL" && type(b) != "t_RFRAC", return(b));
  if(!mapisdefined(forms, b, &c), mapput(forms, b, c = simplify(liftall(substvec(b, unknowns[1..#generators], generators)))));
  c;
}
same(a, b) = a == b || plain(a) == plain(b);
sortable(a) = if(#letters, numbered(a), plain(a));
value(a) = substvec(liftall(a), concat(unknowns[1..#places], letters), concat(places, point));
isExact(a) = {
  if(type(a) == "t_VEC", !#[b | b <- a, !isExact(b)],
     type(a) == "t_POLMOD", #[m | m <- moduli, m == a.mod] && isExact(Vec(a.pol)),
     type(a) == "t_POL", #[z | z <- letters, z == variable(a)] && isExact(Vec(a)),
     type(a) == "t_RFRAC", isExact([component(a, 1), component(a, 2)]),
     type(a) == "t_INT" || type(a) == "t_FRAC");
}
exact(a) = need(isExact(a), "an entry is a float, or no number of the field"); a;
nearest(P, z) = {
  my(roots = vecsort(Vec(polroots(value(P / gcd(P, P')))), w -> abs(w - z)));
  need(#roots == 1 || abs(roots[2] - z) - abs(roots[1] - z) > 10^-200, "a root is not singled out");
  roots[1];
}
\\ GP 2.17 leaves a quotient unreduced if a number skips a storey, and 2.15 may refuse to divide if it does not. So one
\\ such quotient is tried, and only if it comes out wrong is every generator made a Mod of each storey above its own.
dividesWrongly() = {
  my(w = varlower("w"), v = varlower("v"), u = varlower("u"), c = Mod(w, w^2 - 3));
  my(z = Mod(u, u^2 + 1) * (1/2 + c) + Mod(v, v^2 - 2)); -c^0 / -z != z^-1;
}
mustNest = dividesWrongly();
nested(a) = if(mustNest && type(a) == "t_POLMOD", foreach(moduli, m, if(variable(a.mod + m) != variable(a.mod), a = Mod(a, m)))); a;
adjoin(P, z) = {
  my(y = unknowns[#places + 1], modulus = Pol(apply(nested, exact(Vec(P))), y));
  places = concat(places, nearest(P, z)); moduli = concat(moduli, modulus);
  generators = apply(nested, concat(generators, Mod(y, modulus)));
  generators[#generators];
}
\\ The tower is a field if some element has an irreducible characteristic polynomial, here found from its power sums.
Trace(a) = forstep(k = #moduli, 1, -1, a = trace(Mod(1, moduli[k]) * a)); simplify(a);
isField() = {
  my(n = vecprod(apply(poldegree, moduli)));
  for(s = 1, 20, my(powersOf = powers(sum(k = 1, #moduli, s^k * generators[k], 2), n));
    my(P = polrecip(truncate(exp(-sum(j = 1, n, Trace(powersOf[j + 1]) * x^j / j) + O(x^(n + 1))))));
    if(poldegree(P) == n && issquarefree(P), return(polisirreducible(P))));
  0;
}
\\ The script lists the roots that its entries need. Each is checked when it is used: as the root of P at the place z.
Listed(P, z) = {
  my(near = [r[1] | r <- listed, abs(r[2] - z) <= 10^-400 * abs(z) + 10^-900]);
  need(isExact(Vec(P)) && #near && same(subst(P, x, near[1]), 0), "a root is not among those listed");
  near[1];
}
\\ Conjugation sends each generator to a root of its conjugated polynomial, at the conjugate place.
withRoots(list) = {
  need(isField(), "a generator's polynomial is reducible");
  listed = [[r, value(r)] | r <- exact(list)]; mirror = []; conjugates = Map();
  for(k = 1, #moduli, mirror = concat(mirror, Listed(Pol(Conj(Vec(moduli[k]))), conj(places[k]))));
}
Conj(a) = {
  my(b);
  if(type(a) == "t_VEC" || type(a) == "t_MAT", return(apply(Conj, a)));
  if(!#variables(a = plain(a)), return(a));
  if(!mapisdefined(conjugates, a, &b), mapput(conjugates, a, b = substvec(a, concat(unknowns[1..#mirror], letters), concat(mirror, mirrored))));
  b;
}
isPositive(a) = my(z = value(a)); need(same(a, 0) || abs(z) > 10^-500, "a sign is not plain"); !same(a, 0) && real(z) > 0;
Root(P, z) = Listed(P, nearest(P, value(z)));
E(n) = Listed(polcyclo(n), exp(2 * Pi * I / n));
i_() = E(4);
Re(a) = (exact(a) + Conj(a)) / 2;
Im(a) = if(same(exact(a), Conj(a)), 0, (a - Conj(a)) / (2 * i_()));
Pow(a, q) = {  \\ principal roots
  my(z = value(exact(a)), n = denominator(q = exact(plain(q))));
  if(n == 1 || same(a, 0), return(a^numerator(q)));
  need(abs(z) > 10^-300 && (same(a, Conj(a)) || abs(imag(z)) > 10^-300 * abs(z)), "a radicand is not plainly placed");
  Listed(x^n - a, sqrtn(if(same(a, Conj(a)), real(z), z), n))^numerator(q);
}
Sqrt(a) = Pow(a, 1/2);
Abs(a) = Sqrt(exact(a) * Conj(a));
overPi(a) = need(a == polcoef(a, 1, pi) * pi, "an angle is no multiple of pi"); polcoef(a, 1, pi);
\\ The argument of a number u of modulus 1 is a symbol, of which whole multiples may be added to a rational angle.
Arg(u) = my(t = varlower("t")); turns = concat(turns, [[t, u / Abs(u)]]); 2 * pi * t;
Turn(q) = {
  my(z = 1, k); q = plain(q);
  foreach(turns, t, k = plain(polcoef(q, 1, t[1])); need(type(k) == "t_INT", "an angle is no whole multiple"); q = plain(q - k * t[1]); z *= t[2]^k);
  need(type(q) == "t_INT" || type(q) == "t_FRAC", "an angle is not rational");
  z * E(denominator(q))^numerator(q);
}
Exp(a) = if(a == 0, 1, Turn(overPi(a) / (2 * i_())));
Cos(a) = Re(Turn(overPi(a) / 2));
Sin(a) = Cos(a - pi / 2);

\\ == parameters
\\ A parameter is one more variable, and its conjugate is itself, its inverse, or a second variable. So every identity
\\ below is one of rational functions. A sign is that at one point, and so on an open set of values.
parameter(conjugateOf) = my(z = varlower("z")); letters = concat(letters, z); mirrored = concat(mirrored, conjugateOf(z)); alike = Map(); z;
complexParameter() = my(z = parameter(z -> 0), w = parameter(w -> z)); mirrored[#letters - 1] = w; z;
signsAt(values) = need(substvec(mirrored, letters, values) == conj(values), "a value is not of its kind"); point = values;
\\ GP has many forms of one function. For sorting, each function gets a number among those with its value at one point.
numbered(a) = {
  my(h = Str(plain(substvec(plain(a), letters, vector(#letters, k, 1009^k + 1 / 997)))), seen = []);
  mapisdefined(alike, h, &seen);
  for(k = 1, #seen, if(same(seen[k], a), return([h, k])));
  mapput(alike, h, concat(seen, [a])); [h, #seen + 1];
}

\\ == tuples
\\ V(A, i) has a basis of subspace i in its columns, or one column of zeros. W(A, i) * V(A, j) holds the inner products,
\\ and M(A, i, j) is the orthogonal projection from subspace j to subspace i, in their bases.
(A.V = A[1]); (A.W = A[2]); (A.ambient = A[3]); (A.labels = A[4]); (A.blocks = A[5]); (A.n = #A[1]);
(V(A, i) = A[1][i]); (W(A, i) = A[2][i]); (M(A, i, j) = A[6][i, j]);
Star(X) = Conj(X)~;
Columns(d, list) = matrix(max(d, 1), max(#list, 1), i, j, if(i <= d && j <= #list, need(#list[j] == d, "a length"); list[j][i]));
first(X) = Vec(matindexrank(X)[2]);
Take(X, columns) = if(#columns, vecextract(X, columns), matrix(#X~, 1));
Basis(X) = Take(X, first(X));
Sum(A, S) = if(#S, matconcat([V(A, i) | i <- S]), matrix(#V(A, 1)~, 1));
dimension(A, S) = if(#S, matrank(Sum(A, S)));
dims(A) = apply(matrank, A.V);
Inside(X, Y) = matrank(matconcat([X, Y])) == matrank(X);
spans(d, lists) = my(bases = [Basis(Columns(d, S)) | S <- exact(lists)]); [bases, apply(Star, bases), d];
vectors(d, list) = foreach(list, v, need(plain(v) != 0, "a vector is zero")); spans(d, [[v] | v <- list]);
projections(d, list) = {
  foreach(exact(list), rows, my(P = Columns(d, rows)); need(same(P, Star(P)) && same(P^2, P), "this is no projection"));
  spans(d, Conj(list));
}
\\ The rank of a Hermitian G that must be positive semidefinite: as a multiple of a projection, or by elimination.
semidefiniteRank(G) = {
  my(S = G^2, rank = 0, k);
  if(isPositive(G[1, 1]) && same(S * G[1, 1], G * S[1, 1]), return(plain(trace(G) * G[1, 1] / S[1, 1])));
  while(G != 0, k = 1; while(G[, k] == 0, k++);
    need(isPositive(G[k, k]), "the Gram matrix is not positive semidefinite");
    G -= G[, k] * (G[k, ] / G[k, k]); rank++);
  rank;
}
\\ A vector is known by its inner products with all the vectors, which are its column of G. If d < 0, d is the rank.
gram(d, sizes, rows) = {
  my(G = Columns(#rows, exact(rows))~, rank, kept);
  need(same(G, Star(G)) && vecsum(sizes) == #rows, "the Gram matrix is not Hermitian");
  rank = semidefiniteRank(G); need(d < 0 || rank <= d, "the Gram matrix has too large a rank");
  kept = vector(#sizes, k, my(S = [vecsum(sizes[1..k - 1]) + 1..vecsum(sizes[1..k])]); if(#S, vecextract(S, first(vecextract(G, S, S))), S));
  [[Take(G, S) | S <- kept], [Take(matid(#G), S)~ | S <- kept], max(d, rank)];
}
conjugate(A) = A[1] = Conj(A.V); A[2] = Conj(A.W); A;
\\ Some subspaces in the coordinates of their first independent vectors, filled up to d; there is no inner product.
within(A, S, d) = {
  my(U = Basis(Sum(A, S)), X = if(U != 0, matinverseimage(U, Sum(A, S)), 0 * Sum(A, S)[1..1, ]), start = 0);
  [vector(#S, k, my(r = #V(A, S[k])); start += r; matrix(max(#X~, d), r, i, j, if(i <= #X~, X[i, start - r + j]))), 0, d];
}
coordinates(A) = if(A.n, A[1] = within(A, [1..A.n], A.ambient).V); A[2] = 0; A;
dual(A, i) = if(V(A, i) != 0, (W(A, i) * V(A, i))^-1, 0) * W(A, i);
duals(A) = matconcat(vector(A.n, i, dual(A, i))~);
withArrows(A) = {
  my(X = if(A.n, duals(A) * Sum(A, [1..A.n])), end = 0, S = vector(A.n, i, [end + 1..end += #V(A, i)]));
  concat(A[1..5], [matrix(A.n, A.n, i, j, X[S[i][1]..S[i][#S[i]], S[j][1]..S[j][#S[j]]])]);
}

\\ == witnesses
\\ Subspace i of A is to go to subspace p[i] of B.
matching(A, B, p) = {
  need(A.ambient == B.ambient && A.n == B.n && vecsort(p) == [1..A.n], "the shapes differ, or p is no permutation");
  need(dims(A) == vecextract(dims(B), p) && A.labels == vecextract(B.labels, p), "dimensions or labels are not kept");
  need([#Set(A.blocks), #Set(B.blocks)] == [1, 1] * #Set(vector(A.n, i, [A.blocks[i], B.blocks[p[i]]])), "blocks are not kept");
}
\\ T is invertible and T V = W. If also T* W = V, then T P = Q T, and the polar factor of T is a unitary that does the same.
byMatrix(A, B, p, rows, unitary) = {
  my(T = Columns(A.ambient, exact(rows))~, U = Star(T));
  matching(A, B, p);
  need(matrank(T) == A.ambient, "the matrix is singular");
  need(!unitary || (A.W == apply(Star, A.V) && B.W == apply(Star, B.V)), "the coordinates are oblique");
  for(i = 1, A.n, my(X = V(A, i), Y = V(B, p[i]));
    need(Inside(Y, T * X) && (!unitary || Inside(X, U * Y)), Str("subspace ", i, " is not carried over")));
  p;
}
\\ Invertible blocks that commute with the projections between subspaces give all words equal traces, and that gives a
\\ unitary (King, Mixon and Waldron, arXiv:2105.03448, Proposition 10).
byBlocks(A, B, p, list) = {
  my(T = [Columns(#rows, rows)~ | rows <- exact(list)]);
  matching(A, B, p);
  need(apply(matrank, T) == dims(A), "a block is singular");
  for(i = 1, A.n, for(j = 1, A.n, need(same(M(B, p[i], p[j]) * T[j], T[i] * M(A, i, j)), "the blocks do not commute")));
  p;
}

\\ == reasons
\\ Each is an invariant of some subspaces S of a tuple. A test compares its values on S in A and on their images in B.
count(A, S) = A.n;
space(A, S) = A.ambient;
labelsOf(A, S) = vecextract(A.labels, S);
blocksOf(A, S) = #Set(vecextract(A.blocks, S));
word(A, S) = trace(prod(k = 1, #S, dual(A, S[k]) * V(A, S[k % #S + 1])));
intersection(A, S) = my(U = V(A, S[1])); foreach(S, i, if(U != 0, U = matintersect(U, V(A, i)))); matrank(U);
crossRatio(A, S) = {  \\ of the first four, modulo the others; "none" unless they are points of a projective line
  my(X = matconcat(within(A, concat(S[5..#S], S[1..4]), 0).V), n = #X~, k = #X - 4);
  if(vecextract(dims(A), S[1..4]) != [1, 1, 1, 1] || matrank(X) != dimension(A, S[5..#S]) + 2, return("none"));
  my(b = (i, j) -> matdet(vecextract(X, [n - 1, n], [k + i, k + j])));
  if(!same(b(1, 4) * b(2, 3), 0), b(1, 3) * b(2, 4) / (b(1, 4) * b(2, 3)), "none");
}
both(f) = (A, S, B, T) -> [f(A, S), f(B, T)];
differ(values) = #[v | v <- values, !same(v, values[1])];
stated(values, claimed) = need(differ(values) && same(values, claimed), "the values agree, or are not those stated");

\\ == sums
\\ The m-th powers of the traces of the word S add up to this complex number. A letter 0 runs through all the subspaces.
traceSum(A, S, m) = {
  my(X = apply(value, withArrows(A)[6]), total = 0);
  forvec(w = [if(i, [i, i], [1, A.n]) | i <- S], total += trace(prod(k = 1, #S, X[w[k], w[k % #S + 1]]))^m); total;
}
apart(a, b) = need(abs(a - b) > 10^-200, "the sums are not plainly different");

\\ == pairing
\\ The rank of (f, g) -> tr(gf) on Hom(A, B) x Hom(B, A). An isomorphism makes it the same for AA, AB and BB.
Hom(A, B) = {
  my(m = #V(B, 1)~, n = #V(A, 1)~, rows = List([vector(m * n)]));
  for(i = 1, A.n, my(X = V(A, i), N = matker(V(B, i)~));
    for(s = 1, #N, for(t = 1, #X, listput(rows, vector(m * n, k, N[(k - 1) % m + 1, s] * X[(k - 1) \ m + 1, t])))));
  [matrix(m, n, i, j, f[i + m * (j - 1)]) | f <- Vec(matker(Columns(m * n, rows)~))];
}
pairing(A, B) = my(F = Hom(A, B), G = Hom(B, A)); matrank(matrix(#F, #G, i, j, trace(G[j] * F[i])));
pairings(A, S, B, T) = A = within(A, S, 0); B = within(B, T, 0); [pairing(A, A), pairing(A, B), pairing(B, B)];
\\ Whether a map other than 0 goes from A to A, and from A to B. An isomorphism would be one.
maps(A, S, B, T) = A = within(A, S, 0); B = within(B, T, 0); [#V(A, 1)~ > 0, #Hom(A, B) > 0];

\\ == merged
\\ Equal subspaces with one label and block become one, labelled with their number. They can be exchanged freely.
copies(A) = {
  my(key = i -> [A.labels[i], A.blocks[i], matrank(V(A, i))], keys = vector(A.n, i, key(i)));
  Set(vector(A.n, i, [j | j <- [1..A.n], keys[j] == keys[i] && Inside(V(A, j), V(A, i))]));
}
exchanges(A) = vecprod([(#C)! | C <- copies(A)]);
merged(A) = {
  my(classes = vecsort(copies(A), C -> C[1]), S = [C[1] | C <- classes]);
  [vecextract(A.V, S), vecextract(A.W, S), A.ambient, [Str(#C, " ", A.labels[C[1]]) | C <- classes], vecextract(A.blocks, S)];
}

\\ == tight
\\ Between tight tuples, a linear isomorphism gives a unitary one with the same permutation (Kempf and Ness).
tight(A) = my(S = Sum(A, [1..A.n]) * duals(A), Q = S^2); need(S != 0 && same(Q * trace(S), S * trace(Q)), "a tuple is not tight");

\\ == whitened
\\ The last two subspaces are an axis e and a complement H, which every isomorphism keeps, and each other one is the line
\\ through e + v for a point v of H. An invertible map relates two lists of points exactly if their matrices have the same
\\ space of rows. So the projection onto that is a Gram matrix for which it would be unitary. The axis then stands twice.
whitened(A) = {
  my(n = A.n - 2, d = A.ambient, X = matinverseimage(Sum(A, [n + 2, n + 1]), Sum(A, [1..n])), U);
  need(dims(A) == concat(vector(n + 1, i, 1), d - 1) && dimension(A, [n + 1, n + 2]) == d && !#[h | h <- X[d, ], same(h, 0)], "these are not points");
  need(A.labels[n + 1..n + 2] == ["\"last axis\"", "\"its complement\""] && #Set(A.labels) == #Set(A.labels[1..n]) + 2, "the axis may move");
  U = Basis(Star(matrix(d - 1, n + 2, i, j, if(j <= n, X[i, j] / X[d, j]))));
  U = if(U != 0, U * (Star(U) * U)^-1 * Star(U), matrix(n + 2)) + matrix(n + 2, n + 2, i, j, 1);
  [[Mat(u) | u <- Vec(U)], [Mat(u~) | u <- Vec(matid(n + 2))], d, A.labels, A.blocks];
}

\\ == annihilators
\\ T carries some subspaces onto others exactly if its inverse transpose does so for their annihilators.
annihilators(A) = A[1] = apply(X -> my(K = matker(X~)); if(#K, K, 0 * X[, 1..1]), A.V); A;

\\ == counts
\\ Sets of subspaces that every isomorphism keeps as a family, and functions that list a set's values in all its orders.
subsets(S, k) = my(list = List()); if(k <= #S, forsubset([#S, k], T, listput(list, vecextract(S, T)))); Vec(list);
labelled(A, label) = [i | i <- [1..A.n], A.labels[i] == label];
inOneBlock(A, k) = concat([subsets([i | i <- [1..A.n], A.blocks[i] == b], k) | b <- Set(A.blocks)]);
twoAndTwo(S, T) = concat([[[s[1], t[1], s[2], t[2]] | s <- subsets(S, 2)] | t <- subsets(T, 2)]);
dimensions(A, S) = [dimension(A, S)];
products(A, S) = my(z = trace(prod(k = 1, #S, M(A, S[k], S[k % #S + 1])))); [z, Conj(z)];
crossRatiosOf(A, S) = my(list = List()); forperm(S, T, listput(list, crossRatio(A, Vec(T)))); Vec(list);
correlationsOf(A, S) = [correlations(A, [[S[1], S[o[1]]]], [[S[o[2]], S[o[3]]]])[1, 1] | o <- [[2, 3, 4], [2, 4, 3], [3, 2, 4]]];
\\ How many of the sets have the value; or, if k > 0, how many sets of k subspaces lie in exactly t of those.
tally(A, sets, f, z, k, t) = {
  my(having = [S | S <- sets, #[v | v <- f(A, S), same(v, z)]]);
  if(!k || !#having, #having, #[m | m <- matreduce(concat([subsets(vecsort(S), k) | S <- having]))[, 2], m == t]);
}

\\ == correlations
\\ For lines: the sum over k and l of tr(Pa Pk Pb Pl) tr(Pc Pk Pd Pl), for each pair ab in P and each pair cd in Q.
correlations(A, P, Q) = {
  my(paths = (L, s) -> matrix(#L, A.n, p, k, (M(A, L[p][s], k) * M(A, k, L[p][3 - s]))[1, 1]), X, Y);
  need(vecmax(apply(length, A[1])) == 1, "these are not lines");
  if(#P && #Q, X = paths(P, 1) * paths(Q, 1)~; Y = paths(P, 2) * paths(Q, 2)~);
  matrix(#P, #Q, p, q, plain(X[p, q] * Y[p, q]));
}

\\ == trees
\\ A colouring s has colours for the subspaces and for the pairs, and the subspaces individualised so far. A colour is the
\\ rank of a list of invariants among all such lists. s.seen keeps the sorted lists, which an isomorphism cannot change.
(s.colours = s[1]); (s.edges = s[2]); (s.fixed = s[3]); (s.seen = s[4]);
ranked(~s, list) = my(S = Set(list), ranks = [setsearch(S, v) | v <- list]); s[4] = [s[4], S, vecsort(ranks)]; ranks;
refined(s, keys) = {  \\ colour by the keys, and then by the colours around each subspace, until no class splits
  my(n = #keys, e = s.edges, before = 0, c = ranked(~s, keys));
  while(n && vecmax(c) > before, before = vecmax(c);
    c = ranked(~s, vector(n, i, [c[i], vecsort(Vecsmall((n + 1) * e[(i - 1) * n + 1..i * n] + c))])));
  s[1] = c; s;
}
overPairs(n, f) = vector(n^2, k, f((k - 1) \ n + 1, (k - 1) % n + 1));
start(A) = {
  my(b = A.blocks, apart = overPairs(A.n, (i, j) -> b[i] != b[j]));
  refined([0, apart, [], []], vector(A.n, i, [matrank(V(A, i)), A.labels[i]]));
}
fix(s, v) = refined([s.colours, s.edges, concat(s.fixed, v), []], vector(#s.colours, i, [s.colours[i], i == v]));
stepped(A, s, steps) = {  \\ a step gives an invariant of each ordered pair
  my(n = A.n, t, e);
  foreach(steps, step,
    t = ranked(~s, step(A, s)); e = s.edges;
    s[2] = e = ranked(~s, overPairs(n, (i, j) -> Vecsmall([e[(i - 1) * n + j], t[(i - 1) * n + j], t[(j - 1) * n + i]])));
    s = refined(s, vector(n, i, [s.colours[i], e[(i - 1) * n + i]])));
  s;
}
cell(s, colour) = Vec(select(c -> c == colour, s.colours, 1));
\\ A level of a path has steps, the subspace of A to individualise next, and tests. These are the colourings of A along it.
along(A, path) = my(s); vector(#path, k, s = stepped(A, if(k > 1, fix(s, path[k - 1][2]), start(A)), path[k][1]));
\\ The symmetries G were checked. Choices that one of them relates, while it fixes all earlier ones, succeed or fail together.
stabiliser(G, F) = [g | g <- G, vecextract(g, F) == F];
orbit(G, v) = my(old = [], new = [v]); while(#new, old = setunion(old, new); new = setminus(Set(concat([[g[i] | g <- G] | i <- new])), old)); old;
representatives(G, S) = my(list = []); while(#S, list = concat(list, S[1]); S = setminus(S, orbit(G, S[1]))); list;
\\ No isomorphism sends the subspaces individualised in A to those of s in B: the lists differ, or a test does on subspaces
\\ whose colours force their images, or else this holds for every image of the next one.
refute(A, B, path, mine, G, s) = {
  my(k = #s.fixed + 1, [steps, v, tests] = path[k], images);
  if((s = stepped(B, s, steps)).seen === mine[k].seen,
    foreach(tests, test, images = [cell(s, mine[k].colours[i]) | i <- test[2]];
      if(vecmax(apply(length, images)) == 1 && differ(test[1](A, test[2], B, concat(images))), return));
    need(k < #path, "a relabelling is not ruled out");
    foreach(representatives(stabiliser(G, s.fixed), cell(s, mine[k].colours[v])), w, refute(A, B, path, mine, G, fix(s, w))));
}
unrelated(A, B, path, G) = refute(A, B, path, along(A, path), G, start(B));
\\ The order of the group that G generates is at least the product of the orbits along the path. It is that of the whole
\\ group if all other images are refuted, and only the identity fixes the path.
atLeast(G, F) = prod(k = 1, #F, #orbit(stabiliser(G, F[1..k - 1]), F[k]));
groupOrder(A, path, G) = {
  my(mine = along(A, path));
  need(#Set(mine[#path].colours) == A.n, "the path does not tell all subspaces apart");
  for(k = 1, #path - 1, my(s = mine[k], v = path[k][2], H = stabiliser(G, s.fixed));
    foreach(representatives(H, setminus(cell(s, s.colours[v]), orbit(H, v))), w, refute(A, A, path, mine, G, fix(s, w))));
  atLeast(G, mine[#path].fixed);
}

\\ == unitary
\\ Steps for the unitary group: tr(X Pi Pj), where X is the product of the projections F.
traces(A, F) = {
  my(X = prod(k = 1, #F - 1, M(A, F[k], F[k + 1])), L = vector(A.n, i, if(#F, X * M(A, F[#F], i), 1)));
  overPairs(A.n, (i, j) -> sortable(trace(L[i] * M(A, i, j) * M(A, j, if(#F, F[1], i)))));
}
pairs(A, s) = traces(A, []);
triangles(A, s) = traces(A, s.fixed[#s.fixed..#s.fixed]);
squares(A, s) = traces(A, s.fixed[#s.fixed - 1..#s.fixed]);
triples(A, s) = my(c = s.colours, T = vector(A.n, k, traces(A, [k]))); vector((#c)^2, p, matreduce(vector(#c, k, [T[k][p], c[k]])));

\\ == profiles
\\ For each orthogonal pair among some lines S, the multiset of its correlations with the pairs P, by their colours.
orthogonal(A, S, T) = concat(concat([[]], [[[i, j] | j <- T, plain(M(A, i, j)) == 0] | i <- S]));
withCorrelations(table, A, s, S, P) = {
  my(Q = orthogonal(A, S, S), X = correlations(A, P, Q), c = s.colours);
  for(q = 1, #Q, table[(Q[q][1] - 1) * A.n + Q[q][2]] = matreduce(vector(#P, p, [sortable(X[p, q]), c[P[p][2]]])));
  table;
}
profiles(A, s) = my(t = vector(A.n^2)); foreach(Set(s.colours), c, my(S = cell(s, c)); t = withCorrelations(t, A, s, S, orthogonal(A, S, S))); t;
profile(A, s) = my(P = orthogonal(A, [s.fixed[#s.fixed]], [1..A.n])); withCorrelations(vector(A.n^2), A, s, [p[2] | p <- P], P);

\\ == linear
\\ Steps for the linear group: the dimension of Vi + Vj together with the subspaces F.
sums(A, F) = my(U = Basis(Sum(A, F))); overPairs(A.n, (i, j) -> matrank(matconcat([U, V(A, i), V(A, j)])));
pairSums(A, s) = sums(A, []);
tripleSums(A, s) = sums(A, s.fixed[#s.fixed..#s.fixed]);
flat(A, s) = sums(A, s.fixed);

\\ == ratios
\\ If m subspaces of dimension r make a basis, [ij] is the squared determinant of Vi, Vj and a centre of m - 2 others.
\\ Each subspace gets the multiset of the cross ratios [ij][kl] / [ik][jl] that it takes part in, for all the centres
\\ that hold the first independent ones of those individualised.
crossRatios(A, s) = {
  my(X = within(A, [1..A.n], 0), r = #V(A, 1), m = #V(X, 1)~ / r, pinned = [], found = vector(A.n, i, List()), colours = S -> vecsort(vecextract(s.colours, S)));
  if(Set(dims(A)) != [r] || type(m) != "t_INT" || m < 2, return(vector(A.n^2)));
  foreach(s.fixed, v, if(#pinned < m - 2 && dimension(X, concat(pinned, v)) == r * (#pinned + 1), pinned = concat(pinned, v)));
  if(#pinned >= min(#s.fixed, m - 2), foreach(subsets(setminus([1..A.n], Set(pinned)), m - 2 - #pinned), more,
    my(C = concat(pinned, more), b = matrix(A.n, A.n, i, j, if(i < j, matdet(Sum(X, concat(C, [i, j])))^2)));
    foreach(subsets(setminus([1..A.n], Set(C)), 4), S,
      my([i, j, k, l] = S, u = [b[i, j] * b[k, l], b[i, k] * b[j, l], b[i, l] * b[j, k]]);
      my(key = [matreduce([sortable(p / q) | p <- u; q <- u, !same(q, 0)]), colours(S), colours(C)]);
      foreach(S, v, listput(found[v], [key, 0])); foreach(C, v, listput(found[v], [key, 1])))));
  overPairs(A.n, (i, j) -> if(i == j, matreduce(Vec(found[i]))));
}
