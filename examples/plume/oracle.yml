strict: true
compare:
  rel-tolerance: 1e-6 # the file holds float32
  fields:
    # Far from the plume, the concentration is as good as zero.
    concentration: { peak-tolerance: 1e-4 }
suites:
  - name: plume
    inputs: cases/*.json
    command: node plume.mjs {input} {work}/plume.vti
    outputs:
      plume.vti: oracles/{stem}.vti
