require('./lib/index.js').runAction();
