// The first import of the command line, and of each thread.
import { useCodeCache } from './loader';

useCodeCache();
