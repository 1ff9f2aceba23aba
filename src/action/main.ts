import { isMainThread } from 'node:worker_threads'

// The bundle also starts the thread that reads the base commit's suite, which should not load the GitHub clients.
void (isMainThread
  ? import('./run-step.js').then(({ runStep }) => runStep())
  : import('./weakened/thread.js').then(({ workInThread }) => workInThread()))
