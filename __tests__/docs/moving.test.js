import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { codeBlocks, section } from './pages.js'

/** For each recipe: a suite as its tool lays it out, the number of its tests, and edits that each break one. */
const SUITES = {
  'From turnt': {
    files: {
      'turnt.toml': 'command = "./calc {args} {filename}"\n',
      calc: '#!/bin/sh\necho working >&2; sh "$@"\n',
      'add.t': 'echo 3\n',
      'add.out': '3\n',
      'more/stop.t': '# ARGS: -e\n# RETURN: 1\necho 1; false; echo 2\n',
      'more/stop.out': '1\n',
    },
    count: 2,
    breaks: [{ 'add.t': 'echo 4\n' }, { 'add.t': 'echo 3; exit 1\n' }],
  },
  'From pg_regress': {
    files: {
      '../bin/dropdb': '#!/bin/sh\nrm -f database\n',
      '../bin/createdb': '#!/bin/sh\ntouch database\n',
      '../bin/psql': '#!/bin/sh\ntest -f database && cat && echo "NOTICE: $PGDATESTYLE" >&2\n',
      'sql/sort.sql': 'select 1;\n',
      'expected/sort.out': 'select 1;\nNOTICE: ISO\n',
      'expected/sort_1.out': 'select 1;\nNOTICE: Postgres, MDY\n',
      'sql/sort_text.sql': 'select 2;\n',
      'expected/sort_text.out': 'select 2;\nNOTICE: Postgres, MDY\n',
    },
    count: 2,
    breaks: [{ 'sql/sort.sql': 'select 2;\n' }],
  },
  'From testcode': {
    files: {
      scf: '#!/bin/sh\necho "process $$"; echo " [QA] Energy: $(cat "$1")"\n',
      'co2/co2.inp': '-1.000000001',
      'co2/benchmark.out.v1.inp=co2.inp': 'process 1\n [QA] Energy: -1.000000000\n',
      'co2/test.out.01022024.inp=co2.inp': 'an old run\n',
      'water/h2o.inp': '-2.000001000',
      'water/benchmark.out.v1.inp=h2o.inp': 'process 2\n [QA] Energy: -2.000000000\n',
    },
    count: 2,
    breaks: [{ 'co2/co2.inp': '-1.000001000' }, { 'water/h2o.inp': '-2.000100000' }],
  },
  'From inline expectations': {
    files: {
      lox: '#!/bin/sh\nsh "$1"\n',
      'test/add.lox': 'echo 3 #// expect: 3\necho #// expect:\n',
      'test/errors/nil.lox': 'echo No nil. >&2; exit 70 #// expect error: No nil.\n',
    },
    count: 2,
    breaks: [
      { 'test/add.lox': 'echo 4 #// expect: 3\n' },
      { 'test/add.lox': 'echo 3; echo oh >&2 #// expect: 3\n' },
    ],
  },
}

test.each(Object.keys(SUITES))(
  '%s: the recipe passes with no warning, and fails when it should',
  async (heading) => {
    const { files, count, breaks } = SUITES[heading]
    const p = project({ ...files, 'oracle.yml': codeBlocks(section('docs/moving.md', heading), 'yaml')[0] })
    const run = () =>
      p.run(['--ci', '--strict'], { env: { PATH: `${p.path('../bin')}:${process.env.PATH}` } })
    expect((await run()).report).toMatchObject({
      warnings: [],
      result: 'passed',
      counts: { total: count, passed: count },
    })
    for (const edit of breaks) {
      p.write({ ...files, ...edit })
      expect((await run()).report).toMatchObject({ result: 'failed', counts: { passed: count - 1 } })
    }
  },
)
