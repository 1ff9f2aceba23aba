#!/usr/bin/env node
// The entry of dist/cli.js. It is small, so that the rest can be loaded already compiled.
import { join } from 'node:path'
import { requireCompiled } from './compile-cache.js'

requireCompiled(join(__dirname, 'command.js'))
