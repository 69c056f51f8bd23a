#!/usr/bin/env node
require('./launch.js')(__filename);
