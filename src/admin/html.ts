/** Markup that is safe to print. Wherever content is asked for, a plain string is text and gets escaped. */
export class Html {
  private constructor(readonly markup: string) {}

  /** Only for what WordPress has escaped itself. */
  static trusted(markup: string): Html {
    return new Html(markup);
  }

  /** What a function of WordPress prints. */
  static printedBy(print: () => void): Html {
    ob_start();
    let printed: string | false;
    try {
      print();
    } finally {
      printed = ob_get_clean();
    }
    return new Html(printed === false ? '' : printed);
  }
}

/** Null stands for nothing. */
export type Content = Html | string | null;

/** Null leaves an attribute out, and an empty string suits one without a value. None here takes a script. */
export interface Attributes {
  readonly id?: string | null;
  readonly class?: string | null;
  readonly href?: string | null;
  readonly title?: string | null;
  readonly role?: string | null;
  readonly scope?: string | null;
  readonly colspan?: string | null;
  readonly datetime?: string | null;
  readonly method?: string | null;
  readonly action?: string | null;
  readonly type?: string | null;
  readonly name?: string | null;
  readonly value?: string | null;
  readonly max?: string | null;
  readonly for?: string | null;
  readonly open?: string | null;
  readonly checked?: string | null;
  readonly required?: string | null;
  readonly selected?: string | null;
  readonly 'aria-label'?: string | null;
  readonly 'aria-labelledby'?: string | null;
  readonly 'aria-current'?: string | null;
  readonly 'aria-hidden'?: string | null;
  readonly 'aria-expanded'?: string | null;
}

const VOID_TAGS: readonly string[] = ['br', 'hr', 'input'];

export function tag(name: string, attributes: Attributes, ...children: Content[]): Html {
  let opening = name;
  for (const [attribute, value] of Object.entries(attributes)) {
    if (typeof value === 'string') opening += ` ${attribute}="${escaped(value)}"`;
  }
  return Html.trusted(VOID_TAGS.includes(name) ? `<${opening}>` : `<${opening}>${join(children).markup}</${name}>`);
}

export function join(parts: readonly Content[], separator = ''): Html {
  const kept: string[] = [];
  for (const part of parts) {
    if (part !== null) kept.push(typeof part === 'string' ? escaped(part) : part.markup);
  }
  return Html.trusted(kept.join(escaped(separator)));
}

/** Fills the `%s` or `%1$s` of a translated sentence. */
export function format(sentence: string, ...values: Content[]): Html {
  return Html.trusted(sprintf(escaped(sentence), ...values.map((value) => join([value]).markup)));
}

/** Unlike esc_html(), this keeps `&amp;` apart from `&`, and text with a broken byte from vanishing. */
function escaped(text: string): string {
  return htmlspecialchars(text, ENT_QUOTES | ENT_SUBSTITUTE, 'UTF-8');
}
