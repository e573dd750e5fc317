/** Preloaded into the program, which gets STOP_SIGNAL as it hands over its run number STOP_AT. */
import processes from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';

const { fork } = processes;
let runs = 0;

processes.fork = (...args) => {
  const child = fork(...args);
  const { send } = child;
  child.send = (request, callback) => {
    if (request.task !== 'run' || ++runs !== Number(process.env.STOP_AT)) {
      return send.call(child, request, callback);
    }
    return process.kill(process.pid, process.env.STOP_SIGNAL);
  };
  return child;
};
syncBuiltinESMExports();
