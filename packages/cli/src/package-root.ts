/** Find this package's files from here: it is right both in `dist/` and in the bundle. */
export const PACKAGE_ROOT = new URL("..", import.meta.url);
