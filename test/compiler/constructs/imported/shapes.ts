export const UNIT = 'cm';

export class Shape {
  constructor(readonly sides: number) {}
}

export function describe(shape: Shape): string {
  return `${shape.sides} sides`;
}
