import { spawn, type ChildProcess } from 'node:child_process';
import { onCleanUp } from './clean-up.ts';

export interface Exit {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

/** A running PHP, which is killed at the latest when the test file ends. */
export class PhpProcess {
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcess;
  private readonly output = { stdout: '', stderr: '', pauses: '' };
  private pausesAwaited = 0;
  private ended = false;

  constructor(args: string[], cwd: string, env: NodeJS.ProcessEnv = {}, command = 'php') {
    // Its own process group, so that the workers of `php -S` end with it.
    this.child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['pipe', 'pipe', 'pipe', 'pipe'], detached: true });
    this.child.stdin?.on('error', () => {});
    this.child.stdout?.setEncoding('utf8').on('data', (text) => (this.output.stdout += text));
    this.child.stderr?.setEncoding('utf8').on('data', (text) => (this.output.stderr += text));
    this.child.stdio[3]?.on('data', (marks) => (this.output.pauses += marks));
    this.exited = new Promise((resolve, reject) => this.child.on('error', reject).on('close', (status, signal) => {
      this.ended = true;
      resolve({ status, signal, stdout: this.output.stdout, stderr: this.output.stderr });
    }));
    onCleanUp(() => this.kill());
  }

  endInput(text = ''): this {
    this.child.stdin?.end(text);
    return this;
  }

  /** Waits for the code's next call of `pause()`. */
  async paused(): Promise<void> {
    const earlier = this.pausesAwaited++;
    await this.until('paused', () => this.output.pauses.length > earlier);
  }

  resume(): void {
    this.child.stdin?.write('.');
  }

  /** Waits until stdout or stderr matches. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    const match = () => pattern.exec(this.output.stdout) ?? pattern.exec(this.output.stderr);
    await this.until(`printed ${pattern}`, () => match() !== null);
    return match() as RegExpExecArray;
  }

  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<Exit> {
    const { pid, exitCode, signalCode } = this.child;
    if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, signal);
    return this.exited;
  }

  private async until(event: string, happened: () => boolean): Promise<void> {
    while (!happened()) {
      if (this.ended) throw new Error(`PHP ended before it ${event}:\n${this.output.stdout}${this.output.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  }
}
