# Every key, rule and placeholder of release 1.0.0.
program: ./model
timeout: 60
max-output: 1MB
env: { UNITS: metres }
known-failures: known
suites:
  - name: rod
    inputs: [cases/*.case]
    exclude: cases/draft.case
    matrix: { cells: [10, 40] }
    stdin: "{dir}/{stem}.stdin"
    args: "{dir}/{stem}.args"
    env: { UNITS: feet }
    command: "{program} {name} {cells} {args}"
    outputs: { stdout: "ref/{stem}-{cells}.txt" }
  - name: pattern
    inputs: cases/steel.case
    args: { pattern: "flags: (.*)" }
    matrix: { threads: [1, 2] }
    serial: true
    retries: 1
    command: "{program} {args}"
    outputs: { stdout: ref/pattern.txt }
  - name: files
    inputs: cases/steel.case
    cwd: "{work}"
    copy: ["{input}", data/*]
    command: "{root}/model files {input}"
    outputs:
      result.dat: { oracle: ref/result.dat, compare: { tolerance: 0.1 } }
      frames/*.txt: ref/frames
  - { name: paths, command: "echo {work}/a {root}/b", outputs: { stdout: ref/paths.txt } }
  - { name: unmasked, mask-paths: false, command: "{program} text", outputs: { stdout: ref/unmasked.txt } }
  - { name: status, command: "{program} exit 64", exit: 64, outputs: { stderr: ref/usage.txt } }
  - { name: listed, command: "{program} exit 2", exit: [1, 2], stderr: ignore }
  - {
      name: nonzero,
      command: "{program} exit 3",
      exit: nonzero,
      stderr: merge,
      outputs: { stdout: ref/merged.txt },
    }
  - {
      name: any,
      command: "{program} text; exit 5",
      exit: any,
      stderr: fail,
      outputs: { stdout: ref/any.txt },
    }
  - { name: known, command: exit 1 }
  - {
      name: locked,
      locked: true,
      command: "{program} absolute",
      compare: { tolerance: 0.01 },
      outputs: { stdout: exact/x.txt },
    }
  - { name: batch, inputs: batch/*.dat, outputs: { "batch/{stem}.dat": "ref/{name}" } }
  - {
      name: absolute,
      command: "{program} absolute",
      compare: { tolerance: 0.01, as: auto },
      outputs: { stdout: ref/absolute.txt },
    }
  - {
      name: relative,
      command: "{program} relative",
      compare: { rel-tolerance: 1e-6, as: numeric },
      outputs: { stdout: ref/relative.txt },
    }
  - {
      name: last-digit,
      command: "{program} last-digit",
      compare: { last-digit: 1 },
      outputs: { stdout: ref/last-digit.txt },
    }
  - {
      name: peak,
      command: "{program} peak",
      compare: { peak-tolerance: 1e-6 },
      outputs: { stdout: ref/peak.txt },
    }
  - {
      name: integers,
      command: "{program} integers",
      compare: { tolerance: 1, exact-integers: true },
      outputs: { stdout: ref/integers.txt },
    }
  - name: table
    command: "{program} table"
    compare: { as: table, fields: { p: { rel-tolerance: 0.01 }, 3: { tolerance: 0.5 }, cpu: ignore } }
    outputs: { stdout: ref/table.csv }
  - name: json
    command: "{program} json"
    compare: { as: json, fields: { /runs/*/e: { tolerance: 0.1 }, /runs/*/host: ignore } }
    outputs: { stdout: ref/json.txt }
  - name: masks
    command: "{program} masks"
    compare:
      { masks: [timestamp, duration, uuid, address, ansi, { regex: 'pid \d+' }, { timestamp: "%Y_%j" }] }
    outputs: { stdout: ref/masks.txt }
  - name: lines
    command: "{program} lines"
    compare: { only-lines: [^out], ignore-lines: [host], mask-lines: ["#"] }
    outputs: { stdout: ref/lines.txt }
  - {
      name: unordered,
      command: "{program} unordered",
      compare: { unordered: true },
      outputs: { stdout: ref/unordered.txt },
    }
  - {
      name: filter,
      command: "{program} word",
      compare: { filter: tr A-Z a-z },
      outputs: { stdout: ref/filter.txt },
    }
  - name: checker
    command: "{program} length"
    compare: { checker: "test $(wc -c < {expected}) = $(wc -c < {actual})" }
    outputs: { stdout: ref/checker.txt }
  - { name: bytes, command: "{program} bytes", compare: { as: bytes }, outputs: { stdout: ref/bytes.bin } }
  - { name: text, command: "{program} text", compare: { as: text }, outputs: { stdout: ref/text.txt } }
