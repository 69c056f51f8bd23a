// What a worker thread runs.
require('./load-bundle.js').loadBundle('worker');
