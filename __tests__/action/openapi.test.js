import { expect, it } from 'vitest'
import { departures } from '../support/github/openapi.js'

it.each([
  ['POST', 'issues/1/comments', { body: 'text' }, []],
  ['POST', 'issues/1/comments', {}, ["issues/create-comment must have required property 'body'"]],
  ['PATCH', 'issues/1', { status: 'closed' }, ['issues/update must NOT have additional properties']],
  ['GET', 'pulls?state=merged', undefined, ['pulls/list/state must be equal to one of the allowed values']],
  ['GET', 'pulls/undefined', undefined, ['pulls/get/pull_number must be integer']],
  ['PUT', 'issues', undefined, ['PUT /repos/o/r/issues is no operation']],
])('the stand-in holds %s %s with %j to the published description', (method, path, json, expected) => {
  expect(departures({ method, url: new URL(`http://localhost/repos/o/r/${path}`), json })).toEqual(expected)
})
