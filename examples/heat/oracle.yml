timeout: 60
compare:
  rel-tolerance: 1e-8
  masks: [timestamp]
suites:
  - name: rod
    inputs: cases/*.json
    matrix: { cells: [10, 40] }
    command: node heat.mjs {input} {work}/result.dat {cells}
    outputs:
      result.dat: oracles/{stem}-{cells}.dat
  - name: usage
    command: node heat.mjs
    exit: 64
    outputs:
      stderr: oracles/usage.txt
