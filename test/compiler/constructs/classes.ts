interface Named {
  name(): string;
}

abstract class Animal implements Named {
  static created = 0;
  protected readonly tricks: string[] = [];

  constructor(private readonly title: string, readonly legs = 4) {
    Animal.created++;
  }

  abstract sound(loud: boolean, times?: number): string | null;

  static label(count: number, unit: string): string {
    return `${count}${unit}`;
  }

  name(): string {
    return `${this.title} says ${this.sound(true)}`;
  }
}

class Dog extends Animal {
  private readonly tag = `${this.legs} legs`;

  static override label(count: number): string {
    return `${count + this.created}`;
  }

  override sound(): string {
    this.tricks.push('bark');
    return `woof ${this.tricks.length} ${this.tag}`;
  }
}

class Bird extends Animal {
  constructor(readonly song: string) {
    super('bird', 2);
  }

  override sound(loud: boolean): string | null {
    return loud ? this.song : null;
  }

  override name(): string {
    return `${super.name()}!`;
  }
}

class List<T> {
  private items: T[] = [];
  private position = 0;
  private note?: string;
  private readonly listener: (item: T) => string = (item) => `${this.items.includes(item)}`;

  static of<T>(item: T): List<T> {
    return new List<T>().add(item);
  }

  add(item: T): this {
    this.items.push(item);
    this.note ??= this.listener(item);
    return this;
  }

  print(): unknown {
    this.position += this.advance();
    return [[...this.items], this.note, this.position];
  }

  private advance(): number {
    this.position += 100;
    return 1;
  }
}

enum Level { Low, High = 5, Higher }
enum Colour { Red = 'red' }

type Figure = { kind: 'square'; side: number } | { kind: 'box'; width: number; height: number };

export function inheritance(): unknown {
  const animals: Named[] = [new Dog('dog'), new Bird('tweet')];
  return [animals.map((animal) => [animal.name(), animal instanceof Dog, animal instanceof Animal]), Dog.label(1), Bird.label(1, 'x')];
}

export function identityAndState(): unknown {
  const list = List.of('a');
  const alias = list;
  alias.add('b');
  return [list.print(), list === alias, list === List.of('a'), [List.of('a'), list].indexOf(alias)];
}

export function destructuringAnInstance(): unknown {
  const { song, legs } = new Bird('la');
  return [song, legs];
}

export function enums(): unknown {
  return [Level.Low, Level.Higher, Colour.Red];
}

export function discriminatedUnions(): unknown {
  const figures: Figure[] = [{ kind: 'square', side: 2 }, { kind: 'box', width: 2, height: 3 }];
  return figures.map((figure) => {
    switch (figure.kind) {
      case 'square': return figure.side ** 2;
      case 'box': return figure.width * figure.height;
    }
  });
}
