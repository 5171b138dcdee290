// Vitest runs this again before each test file.
import { afterAll } from 'vitest';
import { closeAll } from './leftovers.ts';

afterAll(closeAll);
