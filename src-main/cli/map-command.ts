import type { Command } from 'commander';

export function addMapCommand(program: Command): void {
  void program;
}
