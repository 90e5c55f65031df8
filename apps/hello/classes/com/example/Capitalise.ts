export default class Capitalise {
  apply(name: string): string {
    return name.charAt(0).toUpperCase() + name.slice(1);
  }
}
