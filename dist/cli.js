#!/usr/bin/env node
require('./lib/index.js').cli().then(({ main }) => main(process.argv.slice(2)));
