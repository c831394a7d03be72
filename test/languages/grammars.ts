import fc from 'fast-check';

// A grammar lists the ways to write each type, those without parts first. `#S` is a string, `#N` a
// number, `#B` a boolean, `#L` a list, `#M` a map and `#A` any of them. `hidden(…)` is a value that
// the real tool is told and we are not.

const ways = (text) => text.trim().split(/\s*\n\s*| ;; /);

export const TERRAFORM = {
  S: ways(`
    "a" ;; "B" ;; "" ;; "a/b" ;; "1" ;; "true" ;; " a,b " ;; "10"
    "x\${#S}" ;; "\${#A} \${~#S}" ;; "%{if #B} a %{~else~} b%{endif}" ;; "%{for v in #L}\${v},%{endfor}"
    lower(#S) ;; upper(#S) ;; title(#S) ;; trimspace(#S) ;; trim(#S, #S) ;; trimprefix(#S, #S)
    substr(#S, #N, #N) ;; replace(#S, #S, #S) ;; replace(#S, "/[a1]*/", "<$0>") ;; regex("[a-z]+", #S)
    join(#S, #L) ;; format("%s-%v", #S, #A) ;; format("%02d", #N) ;; tostring(#A) ;; jsonencode(#A)
    basename(#S) ;; dirname(#S) ;; coalesce(#S, #S) ;; element(#L, #N) ;; one(#L) ;; #L[#N] ;; #M[#S]
    lookup(#M, #S, #S) ;; (#B ? #S : #A) ;; try(#S, #S)`),
  N: ways(`
    0 ;; 1 ;; 2 ;; (-1) ;; 10
    (#N + #N * #N) ;; (#N - #N - #N) ;; (7 % #N) ;; ceil(#N / 2) ;; length(#L) ;; length(#S)
    length(#M) ;; index(#L, #S) ;; max(#N, #N) ;; tonumber(#S) ;; (#B ? #N : #N)`),
  B: ways(`
    true ;; false ;; hidden(true) ;; hidden(false)
    (#A == #A) ;; (#L == #L) ;; (#L != []) ;; (#M == {}) ;; (#S == #S) ;; (#N < #N) ;; (!#B == #B)
    (#B && #B || #B) ;; contains(#L, #S) ;; can(#A) ;; startswith(#S, #S) ;; alltrue([#B, #B])`),
  L: ways(`
    [] ;; ["a"] ;; ["b", "a", "B"] ;; ["a", "a", ""] ;; [1, "a"] ;; [2, 10] ;; toset(["b", "a"])
    [#S, #S] ;; [#A] ;; concat(#L, #L) ;; flatten([#L, #A]) ;; distinct(#L) ;; compact(#L) ;; sort(#L)
    reverse(#L) ;; tolist(#L) ;; toset(#L) ;; slice(#L, #N, #N) ;; setunion(#L, #L) ;; range(#N)
    setsubtract(#L, #L) ;; setintersection(#L, #L) ;; keys(#M) ;; values(#M) ;; split(#S, #S)
    formatlist("%s/", #L) ;; coalescelist(#L, #L) ;; (#A[*]) ;; (#B ? #L : #L)
    [for v in #L : v if #B] ;; [for k, v in #L : "\${k}\${v}"] ;; [for k, v in #M : k if v != #S]
    try(#L, #L) ;; jsondecode(jsonencode(#L))`),
  M: ways(`
    {} ;; { a = "x" } ;; { b = 1, a = "y" } ;; { a = null, B = true }
    { a = #A, (#S) = #S } ;; merge(#M, #M) ;; tomap(#M) ;; zipmap(#L, #L) ;; (#B ? #M : #M)
    { for v in #L : v => #S } ;; { for v in #L : v => v... } ;; try(#M, #M)`),
};

/** Lists of strings, as roles have them, of which most vary with what is hidden. */
export const VARYING_TERRAFORM = {
  S: ways(`
    "a" ;; "b" ;; "" ;; (hidden(true) ? "a" : "") ;; (hidden(false) ? "c" : null)
    "\${#S}/x" ;; upper(#S) ;; join("", #L) ;; coalesce(#S, #S) ;; one(#L) ;; #L[#N] ;; element(#L, #N)
    #M[#S] ;; #M.a ;; lookup(#M, #S, #S) ;; (#B ? #S : #S) ;; try(#S, #S) ;; format("%s/%s", #S, #S)`),
  N: ways(`
    0 ;; 1 ;; (hidden(true) ? 0 : 2) ;; (hidden(false) ? 0 : 1)
    length(#L) ;; length(#M) ;; index(#L, #S) ;; (#N - 1) ;; min(#N, #N)`),
  B: ways(`
    hidden(true) ;; hidden(false)
    contains(#L, #S) ;; can(#S) ;; can(#L) ;; (length(#L) > 0) ;; (#S == #S) ;; (#S != null)
    anytrue([for v in #L : v == #S])`),
  L: ways(`
    [] ;; ["b", "a"] ;; (hidden(true) ? ["c"] : []) ;; (hidden(false) ? ["c", "a"] : ["d"])
    [for v in ["a", "d"] : v if hidden(false)] ;; [for v in ["e", "a"] : v if hidden(true)]
    [#S, #S] ;; concat(#L, #L) ;; flatten([#L, #L]) ;; distinct(#L) ;; compact(#L) ;; sort(#L)
    reverse(#L) ;; slice(#L, #N, #N) ;; tolist(setunion(#L, #L)) ;; tolist(setsubtract(#L, #L))
    tolist(setintersection(#L, #L)) ;; keys(#M) ;; values(#M) ;; formatlist("%s/", #L) ;; split("/", #S)
    coalescelist(#L, #L) ;; coalesce(#L, #L) ;; (#B ? #L : #L) ;; try(#L, #L) ;; (#S[*])
    [for v in #L : v if #B] ;; [for v in #L : #M[v]] ;; [for i in range(#N) : #L[i]]
    [for i, v in #L : "\${i}\${v}"] ;; [for k, v in #M : v if k != #S] ;; flatten(chunklist(#L, 2))
    [for v in setproduct(#L, #L) : join("/", v)] ;; jsondecode(jsonencode(#L))`),
  M: ways(`
    {} ;; { a = "x", c = "y" } ;; (hidden(true) ? { a = "b" } : {}) ;; (hidden(false) ? { d = "a" } : { a = "c" })
    { (#S) = #S } ;; merge(#M, #M) ;; zipmap(#L, #L) ;; (#B ? #M : #M) ;; try(#M, #M)
    { for v in #L : v => #S } ;; { for k, v in #M : v => k if #B }`),
};

export const BICEP = {
  S: ways(`
    'a' ;; 'B' ;; '' ;; 'a/b' ;; '10' ;; ' a,b ' ;; 'True'
    'x\${#S}' ;; '\${#B}\${#N}' ;; toLower(#S) ;; toUpper(#S) ;; trim(#S) ;; take(#S, #N) ;; skip(#S, #N)
    replace(#S, 'a', #S) ;; join(#L, #S) ;; string(#B) ;; string(#L) ;; string(#M) ;; first(#S) ;; last(#S)
    format('{1}{0}', #S, #B) ;; concat(#S, #S) ;; (#B ? #S : #S) ;; (any(#M).?a ?? #S) ;; (last(#L) ?? #S)`),
  N: ways(`
    0 ;; 1 ;; 2 ;; (-1) ;; 7
    (#N + #N * #N) ;; (#N / 2) ;; (#N % 3) ;; length(#L) ;; length(#S) ;; indexOf(#L, #S) ;; indexOf(#S, #S)
    lastIndexOf(#S, #S) ;; max(#N, #N)`),
  B: ways(`
    true ;; false ;; hidden(true) ;; hidden(false)
    (#S == #S) ;; (#S =~ #S) ;; (#S < #S) ;; (#S >= #S) ;; (#N < #N) ;; (any(#L) == #L) ;; (any(#M) != #M)
    (!#B || #B && #B) ;; contains(#L, #S) ;; contains(#S, #S) ;; contains(#M, #S) ;; empty(#L) ;; empty(#S)
    startsWith(#S, #S) ;; endsWith(#S, #S)`),
  L: ways(`
    [] ;; ['a'] ;; ['b', 'a', 'C'] ;; ['a', 'A', 'a']
    [#S, #S] ;; [...#L, #S] ;; concat(#L, #L) ;; union(#L, #L) ;; intersection(#L, #L) ;; flatten([#L, #L])
    take(#L, #N) ;; skip(#L, #N) ;; split(#S, #S) ;; objectKeys(#M) ;; map(items(#M), v => v.key)
    filter(#L, v => v != #S) ;; filter(#L, v => #B) ;; map(#L, (v, i) => '\${v}\${i}') ;; (#B ? #L : #L)
    sort(#L, (v, w) => v < w)`),
  M: ways(`
    {} ;; { a: 'x' } ;; { C: 'z', a: 'y' } ;; { a: null, b: { c: 1 } } ;; { b: { d: [1] } }
    { a: #S, e: #L } ;; union(#M, #M) ;; intersection(#M, #M) ;; shallowMerge([#M, #M]) ;; { ...#M, a: #S }
    (#B ? #M : #M)`),
};

export const VARYING_BICEP = {
  S: ways(`
    'a' ;; 'b' ;; '' ;; (hidden(true) ? 'a' : '') ;; (hidden(false) ? 'c' : 'b')
    '\${#S}/x' ;; toUpper(#S) ;; join(#L, '') ;; (first(#L) ?? #S) ;; (last(#L) ?? #S) ;; (any(#L)[?#N] ?? #S)
    (any(#M)[?#S] ?? #S) ;; (#B ? #S : #S) ;; reduce(#L, #S, (v, w) => '\${v}\${w}')`),
  N: ways(`
    0 ;; 1 ;; (hidden(true) ? 0 : 2) ;; (hidden(false) ? 0 : 1)
    length(#L) ;; length(#M) ;; max(indexOf(#L, #S), 0) ;; min(#N, #N)`),
  B: ways(`
    hidden(true) ;; hidden(false)
    contains(#L, #S) ;; contains(#M, #S) ;; empty(#L) ;; empty(#M) ;; (length(#L) > 0) ;; (#S == #S)`),
  L: ways(`
    [] ;; ['b', 'a'] ;; (hidden(true) ? ['c'] : []) ;; (hidden(false) ? ['c', 'a'] : ['d'])
    filter(['a', 'd'], v => hidden(false)) ;; filter(['e', 'a'], v => hidden(true))
    [#S, #S] ;; [...#L, #S] ;; concat(#L, #L) ;; union(#L, #L) ;; intersection(#L, #L) ;; flatten([#L, #L])
    take(#L, #N) ;; skip(#L, #N) ;; split(#S, '/') ;; objectKeys(#M) ;; map(items(#M), v => v.value)
    filter(#L, v => v != #S) ;; map(#L, v => '\${v}/') ;; map(range(0, #N), i => any(#L)[?i] ?? #S)
    (#B ? #L : #L) ;; sort(#L, (v, w) => v < w)`),
  M: ways(`
    {} ;; { a: 'x', c: 'y' } ;; (hidden(true) ? { a: 'b' } : {}) ;; (hidden(false) ? { d: 'a' } : { a: 'c' })
    union(#M, #M) ;; intersection(#M, #M) ;; shallowMerge([#M, #M]) ;; { ...#M, a: #S } ;; (#B ? #M : #M)
    toObject(union(#L, []), v => 'k\${v}', v => #S) ;; mapValues(#M, v => '\${v}\${#S}')`),
};

/** Seeded expressions. `slips` is the share of parts that are null or of another type. */
export function expressionsOf(grammar, { seed, count, slips = 0 }) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 60 });
  let drawn = 0;
  const below = (limit) => numbers[drawn++ % numbers.length] % limit;
  const pick = (all) => all[below(all.length)];
  const write = (type, depth) => {
    if (below(1000) < slips * 1000) return pick(['null', write('A', depth)]);
    const all = grammar[type] ?? pick(Object.values(grammar));
    const way = pick(all.filter((each) => each.includes('#') === depth > 0));
    return way.replace(/#([A-Z])/g, (_, part) => write(part, below(depth)));
  };
  return Array.from({ length: count }, () => write('A', 3));
}

/** As the real tool gets it. */
export const revealed = (expression) => expression.replaceAll('hidden(', '(');
