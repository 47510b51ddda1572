declare const PHP_VERSION_ID: number;

declare class ReflectionClass {
  readonly name: string;
  constructor(classOrObject: unknown);
  isFinal(): boolean;
  isInternal(): boolean;
  getProperty(name: string): ReflectionProperty;
  getParentClass(): ReflectionClass | false;
  getProperties(): readonly ReflectionProperty[];
  newInstanceWithoutConstructor(): unknown;
}

declare class ReflectionObject extends ReflectionClass {}

declare class ReflectionProperty {
  readonly name: string;
  isStatic(): boolean;
  isPrivate(): boolean;
  isInitialized(object: unknown): boolean;
  setAccessible(accessible: boolean): void;
  getValue(object: unknown): unknown;
  setValue(object: unknown, value: unknown): void;
}
