require('./lib/index.js').action().then(({ run }) => run());
