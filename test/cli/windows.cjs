// Runs a bundle as Windows would: its paths, C:\work as the current folder, and a drive C: that ignores case, kept in
// lower case under $DRIVE. Usage: node windows.cjs BUNDLE ARGUMENT…
const { compileFunction } = process.getBuiltinModule('vm');
const [fs, path, threads, processes] = ['fs', 'path', 'worker_threads', 'child_process'].map(process.getBuiltinModule);

const bundle = threads.isMainThread ? process.argv.splice(2, 1)[0] : threads.workerData;
const source = fs.readFileSync(bundle, 'utf8').replace(/^#!.*/, '');

function onHost(file) {
  if (typeof file !== 'string') return file;
  if (/^c:/i.test(file)) return process.env.DRIVE + file.slice(2).replaceAll('\\', '/').toLowerCase();
  // The bundles find each other by __dirname, which has no drive.
  return file.startsWith('\\') ? file.replaceAll('\\', '/') : file;
}

const windowsFs = { ...fs };
for (const name of Object.keys(fs).filter((key) => key.endsWith('Sync') && key !== 'writeFileSync'))
  windowsFs[name] = (...args) => fs[name](...args.map(onHost));
// Where it meets no link, it keeps the caller's spelling.
windowsFs.realpathSync = (file) => (windowsFs.statSync(file), file);

class Worker extends threads.Worker {
  constructor(file, options) {
    super(__filename, { ...options, workerData: onHost(file) });
  }
}

const modules = {
  fs: windowsFs,
  'fs/promises': { readdir: (folder, options) => fs.promises.readdir(onHost(folder), options) },
  child_process: {
    ...processes,
    fork: (file, args, options) => processes.fork(__filename, [onHost(file), ...args], options),
  },
  path: path.win32,
  worker_threads: { ...threads, Worker },
};
const load = (id) => modules[id.replace('node:', '')] ?? process.getBuiltinModule(id);
Object.defineProperty(process, 'platform', { value: 'win32' });
process.cwd = () => 'C:\\work';
compileFunction(source, ['require', '__dirname', 'module'])(load, path.dirname(bundle), module);
