export { levenshtein } from '../../../compiler/php-in-node';
