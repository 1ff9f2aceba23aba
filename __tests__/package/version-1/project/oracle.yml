compare: { tolerance: 0.1 }
known-failures: known
suites:
  - { name: binary, command: "printf 'a\\000c'", locked: true, outputs: { stdout: ref/binary } }
  - { name: crash, command: "echo partial; echo oops >&2; kill -TERM $$", outputs: { stdout: ref/crash } }
  - name: failed
    command: printf 't u\n1 -2.5\n2 -3.5\n3 -4.5\n'
    outputs: { stdout: ref/failed }
  - { name: known, command: exit 1 }
  - { name: missing, command: echo new, outputs: { stdout: ref/missing } }
  - { name: passed, matrix: { n: [1, 9] }, command: "echo {work} 1.0{n}", outputs: { stdout: ref/passed } }
