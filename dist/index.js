const { library } = require('./lib/index.js');
exports.diameter = library.diameter;
exports.distance = library.distance;
exports.expand = library.expand;
exports.lint = library.lint;
exports.loadCatalog = library.loadCatalog;
