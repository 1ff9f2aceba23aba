// What a command does, and the verdict that it must get as a test, as a filter and as a checker.
const script = (body) => `#!/bin/sh\nulimit -c 0\n${body}\n`

/** Each passes its stdin on, so that only the way in which it ends is wrong. */
export const PROGRAMS = {
  fine: script('cat'),
  crash: script('cat; kill -s SEGV $$'),
  abort: script('cat; kill -s ABRT $$'),
  killed: script('cat; kill -s KILL $$'),
  'exit-3': script('cat; exit 3'),
  hang: script('cat; sleep 300 & echo $! >> pids; wait'),
  'leave-child': script('cat; sleep 300 & echo $! >> pids'),
  'not-executable': 'cat\n',
  'no-interpreter': '#!/no/such/interpreter\n',
  'needs-variables': `#!/usr/bin/env bash
[ "$SCALE" = 2 ] && [ "$(printenv solver.threads)" = 4 ] && [ "$(printenv inherited-name)" = 'a b' ] && cat`,
  'needs-function': '#!/usr/bin/env bash\nmodule load new && [ "$LIBRARY" = new ] && cat',
}

export const SUITE_ENV = { SCALE: '2', 'solver.threads': '4' }
export const INHERITED_ENV = { 'inherited-name': 'a b', 'BASH_FUNC_module%%': '() { LIBRARY=$2; }' }

const PASSES = { passes: true, warnings: [] }
const warns = (code) => ({ passes: true, warnings: [code] })
const fails = (cause) => ({ passes: false, cause })
const CRASH = fails(/killed by SIGSEGV/)
const STATUS_3 = fails(/status 3/)
const NOT_FOUND = fails(/program not found: (\.\/)?no-such/)
const IGNORED = warns('status-ignored')
const UNCHECKED = warns('status-unchecked')
/** Under sh, a filter's or a checker's pipeline always gets a warning. */
const PIPELINE = { any: PASSES, 'sh filter': UNCHECKED, 'sh checker': UNCHECKED }

/**
 * FILES is where a checker is given its two files. A verdict is for `any` use, unless there is one for
 * the value of `shell`, or for that and the role. A row with no verdict is not run.
 */
export const ROWS = [
  ['./fine FILES', { any: PASSES }],
  ['./exit-3 FILES', { any: STATUS_3 }],
  ['./crash FILES', { any: CRASH }],
  ['./hang FILES', { any: fails(/timed out after 2 s/) }, { timeout: 2 }],
  ['./leave-child FILES', { any: warns('background-process') }],
  ['./no-such FILES', { any: NOT_FOUND }],
  ['./not-executable FILES', { any: fails(/cannot be run/) }],
  ['./fine FILES "unclosed', { any: fails(/syntax error/) }],

  ['./fine FILES | sort', PIPELINE],
  ['./crash FILES | sort', { any: CRASH }],
  ['./crash FILES 2>/dev/null | sort 2>/dev/null', { any: CRASH }],
  ['./fine FILES | ./abort | sort', { any: fails(/killed by SIGABRT/) }],
  ['./killed FILES | sort', { any: fails(/killed by SIGKILL/) }],
  ['cd . && A=1 ./crash FILES 2>&1 | grep ok', { any: CRASH }],
  ['(./crash FILES) | sort', { any: CRASH }],
  ['{ ./crash FILES; true; } 2>/dev/null | sort', { any: CRASH }],
  ['for i in 1; do ./crash FILES | sort; done', { any: CRASH }],
  ['echo "$(./crash FILES 2>/dev/null | sort)"', { any: CRASH }],
  ['echo "$(./crash FILES 2>/dev/null)"', { any: CRASH }],
  ['./crash FILES | sort || true', { any: CRASH }],
  ['./crash FILES && true; true', { any: CRASH }],
  ['text=$(./crash FILES); echo "$text"', { any: CRASH }],
  ['./fine FILES; echo $(no-such) >/dev/null', { any: NOT_FOUND }],
  ['echo `./crash FILES`', { any: CRASH }],
  ['solve() { ./crash FILES; true; }; solve', { any: CRASH }],
  ['./crash FILES <input & wait', { any: CRASH }],
  ['./crash FILES; ./fine; test $? = 0', { any: CRASH }],
  [
    'env A=1 ./crash FILES | sort',
    { any: CRASH, 'sh test': fails(/^\.\/crash was killed by SIGSEGV \(segmentation fault\)$/) },
  ],
  ['sort < absent | cat; ./fine FILES', { any: fails(/(cannot|can't) open absent/) }],
  ['cd absent; echo ok; cat FILES >/dev/null', { sh: IGNORED, bash: fails(/status 1.*cd: absent/) }],
  ['sleep 300 & kill $!; ./fine FILES', { any: PASSES }],
  ['./exit-3 FILES; test $? = 3', { sh: PASSES, bash: STATUS_3 }],
  ['./crash FILES; true', { any: CRASH }],
  ['no-such FILES 2>/dev/null | ./fine; echo ok', { any: fails(/not found/) }],
  ['./fine FILES | no-such | sort', { any: NOT_FOUND }],
  ['./not-executable FILES | sort', { any: fails(/cannot be run/) }],
  ['./no-interpreter FILES | sort', { any: fails(/not found|cannot be run/) }],
  ['./exit-3 FILES | sort', { sh: IGNORED, bash: STATUS_3 }],
  ['./fine FILES; printf %0200000d 0 | head -c 1 >/dev/null', PIPELINE],
  ['./fine FILES; while :; do echo y; done | head -n 1 >/dev/null', PIPELINE],
  ['./fine FILES; yes | head -n 1 >/dev/null', PIPELINE],
  [
    './fine FILES; grep absent /dev/null | sort',
    { ...PIPELINE, 'sh checker': IGNORED, bash: fails(/status 1/) },
  ],

  ['./exit-3 FILES\ntrue', { sh: IGNORED, bash: STATUS_3 }],
  ['./exit-3 FILES; true', { sh: IGNORED, bash: STATUS_3 }],
  ['./crash FILES\ntrue', { any: CRASH }],
  ['./fine FILES\ntrue', { sh: UNCHECKED, bash: PASSES }],
  ['set -e\n./fine FILES\ntrue', { any: PASSES }],
  ['./fine \\\n  FILES &&\n  true', { any: PASSES }],
  ['./exit-3 FILES || true', { any: PASSES }],
  ['./crash FILES && true || true', { any: PASSES }],
  ['if ./crash FILES; then false; fi', { any: PASSES }],
  ['./exit-3 FILES && false; true', { any: PASSES }],
  ['echo "$(./exit-3 FILES)"', { any: PASSES }],

  ['cat <<END\n$(./crash FILES <input)\nEND', { any: CRASH }],
  ['cat <<-END\n\t"it\'s `./crash FILES <input`\n\tEND', { any: CRASH }],
  ["./fine FILES; cat <<END >/dev/null\n\\$(./crash) $'\\' $(true)\nEND", { any: PASSES }],
  ["./fine FILES; grep -qx '..a; b.' <<'END'\n$(a; b)\nEND", { any: PASSES }],

  ['./fine FILES; ./exit-3 & wait', { any: IGNORED }],
  ['./fine FILES; ./fine & wait', { any: PASSES }],
  ['sleep 300 >/dev/null 2>&1 & ./fine FILES', { any: PASSES }],
  ['./crash FILES >/dev/null 2>&1 & wait', { any: CRASH }],
  ['./crash --jobs 2 FILES <input & wait', { any: CRASH }],
  ['./crash FILES <input & job=$!; wait $job; true', { any: CRASH }],
  ['./fine FILES; ./exit-3 & job=$!; wait', { any: warns('status-unchecked') }],
  ['./fine FILES; ./fine & first=$!; ./exit-3 & wait $first && wait', { any: warns('status-unchecked') }],
  ['./fine FILES; ./exit-3 & a=$!; ./fine & wait $a $!', { any: warns('status-unchecked') }],
  ['./fine FILES; ./exit-3 & all=$!; ./fine & all="$all $!"; wait $all', { any: warns('status-unchecked') }],
  [
    './fine FILES; ./fine & all=$!; ./fine & all="$all $!"; for one in $all; do wait $one; done',
    { any: PASSES },
  ],
  ['./fine FILES; for p in ./exit-3 ./fine; do $p & done; wait $!', { any: warns('status-unchecked') }],
  [
    './fine FILES; for p in ./exit-3 ./fine; do $p & set -- "$@" $!; done; wait "$@"',
    { any: warns('status-unchecked') },
  ],
  ['./fine FILES; for p in ./fine ./fine; do $p & wait $!; done', { any: PASSES }],
  ['./fine FILES; ./exit-3 & kill -0 $! || true; wait', { any: warns('status-unchecked') }],
  ['./fine FILES; ./exit-3 & kill -0 $! || true; wait $!; true', { sh: IGNORED, bash: STATUS_3 }],
  [
    './fine FILES; stop() { kill $! || true; }; trap stop EXIT; ./exit-3 & wait',
    { any: warns('status-unchecked') },
  ],
  ['./fine FILES; stop() { kill $!; wait; }; trap stop EXIT; sleep 300 & true', { any: PASSES }],
  ['./fine FILES; cat <(./exit-3 </dev/null) >/dev/null', { bash: IGNORED }],
  ['./fine FILES; cat <(./exit-3 </dev/null | cat) >/dev/null', { bash: IGNORED }],
  ['./fine FILES; cat <(./exit-3 </dev/null || echo none) >/dev/null', { bash: PASSES }],
  ['./fine FILES; cat <(yes | head -n 1) >/dev/null', { bash: PASSES }],
  ['./fine FILES; ./exit-3 | cat & wait $!', { sh: warns('status-unchecked'), bash: STATUS_3 }],
  ['./fine FILES; ./exit-3 | cat & wait', { any: IGNORED }],
  ['(./crash FILES <input; true) & wait', { any: CRASH }],
  ['./fine FILES; ./fine & job=$!; wait $job && wait', { any: PASSES }],
  ['./fine FILES; ./exit-3 & wait $!; true', { sh: IGNORED, bash: STATUS_3 }],
  ['./fine FILES; sleep 300 & kill $!; wait $!; true', { sh: PASSES, bash: fails(/SIGTERM/) }],

  ['{ ./crash FILES; true; } || exit 1', { any: CRASH }],
  ['{ ./exit-3 FILES; true; } || exit 1', { any: IGNORED }],
  ['{ true; ./crash FILES; } || true', { any: PASSES }],
  ['for p in ./crash true; do $p FILES; done || exit 1', { any: IGNORED }],
  ['test -n "$(./crash FILES)" || exit 1', { any: CRASH }],
  ['text=$(./crash FILES) || true; echo "$text"', { any: PASSES }],
  ['echo "$(./exit-3 FILES; true)"', { any: IGNORED }],
  ['solve() { ./exit-3 FILES; return; }; solve || true', { any: PASSES }],
  ['./crash FILES; for i in 1; do true; test $? = 0; done', { any: CRASH }],
  ["trap 'exit 0' EXIT; ./crash FILES", { any: CRASH }],
  ['! ./crash FILES', { any: IGNORED }],
  ['! ./exit-3 FILES', { any: PASSES }],
  ['./crash FILES; echo $? >&2', { sh: IGNORED, bash: CRASH }],
  ['./crash FILES; test $? = 139', { sh: PASSES, bash: CRASH }],
  ['./exit-3 FILES || echo differs >&2', { any: PASSES, 'sh checker': IGNORED, 'bash checker': IGNORED }],

  ['set -x; ./crash FILES; true', { any: CRASH }],
  ['set -x; ./crash FILES | sort', { any: CRASH }],
  [
    './fine FILES; trace=$( (set -x; (yes) | yes | head -n 1) 2>&1 ); case $trace in *regress*|*set*) false; esac',
    PIPELINE,
  ],
  ['./fine FILES; for i in 1; do [ $i = 2 ] && echo; done | cat', { ...PIPELINE, bash: fails(/status 1/) }],
  ['./fine FILES; timeout -s KILL 0.1 sleep 300 | cat', { sh: IGNORED, bash: fails(/SIGKILL/) }],
  ['timeout -s KILL 60 ./crash FILES | cat', { any: CRASH }],
  ['no-such FILES', { any: fails(/does not expand \$PATH/) }, { env: { PATH: '/bin:/usr/bin:$PATH' } }],

  ['a=(1 "$(./crash FILES)"); true', { bash: CRASH }],
  ['for ((i = 0; i < 1; i++)); do ((1)); ./crash FILES && true; done; true', { bash: CRASH }],
  ['function solve { ./crash FILES && true; true; }; solve', { bash: CRASH }],
  ['time { ./crash FILES && true; true; }', { bash: CRASH }],
  ['declare -a a=(\n  1 # one\n); ./fine FILES; yes | head -n 1 >/dev/null', { bash: PASSES }],

  ['./needs-variables FILES', { any: PASSES }],
  ['./needs-function FILES', { any: PASSES }],
  ['./needs-variables FILES | ./needs-function', PIPELINE],
  ['test {size} = large && test -d {work} && test -f {root}/fine && ./fine FILES', { any: PASSES }],
]
