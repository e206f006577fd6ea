// An adapter that never runs a task, and so fails at once.
require('node:readline')
  .createInterface({ input: process.stdin })
  .on('line', (line) =>
    console.log(JSON.stringify({ trace: JSON.parse(line).steps.map(() => ({ running: null, returns: [] })) })),
  );
