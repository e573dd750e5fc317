import { messageOf } from '../../src-common/data/errors';
import { withFieldNames } from '../../src-common/data/field-names';

export type Tone = 'info' | 'success' | 'warning' | 'error';

interface Message {
  tone: Tone;
  text: string;
  details: string[];
}

const MOST_SHOWN = 3;
const READING_TIME = { base: 4000, eachDetail: 3000 };

class Messages {
  list = $state.raw<Message[]>([]);

  /** An error stays until it is dismissed. */
  show(tone: Tone, text: string, details: string[] = []): void {
    const message = { tone, text: withFieldNames(text), details };
    this.list = [...this.list.filter((each) => each.text !== message.text), message].slice(
      -MOST_SHOWN,
    );
    if (tone === 'error') return;
    setTimeout(
      () => this.dismiss(message),
      READING_TIME.base + READING_TIME.eachDetail * details.length,
    );
  }

  clear(): void {
    this.list = [];
  }

  dismiss(message: Message): void {
    this.list = this.list.filter((each) => each !== message);
  }
}

export const messages = new Messages();

/** Does something for the user, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    messages.show('error', messageOf(error));
  }
}
