#!/usr/bin/env node
if (!process.features.require_module) {
  console.error(`esb: Node 20.19, or 22.12 or later, is needed, and this is ${process.version}`);
  process.exit(1);
}

const { main } = await import('../dist/cli/main.js').catch((error) => {
  if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
  console.error(`esb: this checkout is not built. Run "npm install" in it.\n${error.message}`);
  process.exit(1);
});

const exitCode = await main(process.argv.slice(2));
// Exiting at once could cut off output that a pipe has not taken yet.
process.stdout.write('', () => process.exit(exitCode));
