import { createRequire } from 'node:module';

/** Loads a module when it is first needed, since every module adds to the time of a launch. */
export function loadLate<Module>(name: string): Module {
  return createRequire(__filename)(name) as Module;
}
