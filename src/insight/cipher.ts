const XCHACHA = 'xchacha20-poly1305';
const AES = 'aes-256-gcm';
const XCHACHA_NONCE = 24;
const AES_NONCE = 12;
const TAG = 16;

/** Without either extension, WordPress's own sodium in plain PHP does the work, slowly. */
export function fastestCipher(): string {
  const hasSodium = extension_loaded('sodium') && function_exists('sodium_crypto_aead_xchacha20poly1305_ietf_encrypt');
  return !hasSodium && function_exists('openssl_encrypt') ? AES : XCHACHA;
}

/** Encrypts under a random nonce. `context` is authenticated, but not part of the result. */
export function seal(cipher: string, text: string, context: string, key: string): string {
  const nonce = random_bytes(cipher === AES ? AES_NONCE : XCHACHA_NONCE);
  if (cipher !== AES) return nonce + sodium_crypto_aead_xchacha20poly1305_ietf_encrypt(text, context, nonce, key);
  // eslint-disable-next-line prefer-const -- PHP fills it by reference.
  let tag = '';
  const sealed = openssl_encrypt(text, AES, key, OPENSSL_RAW_DATA, nonce, tag, context);
  if (sealed === false) throw new Error(`OpenSSL cannot encrypt the query log with ${AES}`);
  return nonce + sealed + tag;
}

/** Null if the key is another, or a byte has changed. */
export function unseal(cipher: string, sealed: string, context: string, key: string): string | null {
  const nonceLength = cipher === AES ? AES_NONCE : XCHACHA_NONCE;
  if (sealed.length <= nonceLength + TAG) return null;
  const nonce = sealed.slice(0, nonceLength);
  try {
    const text =
      cipher === AES
        ? openssl_decrypt(sealed.slice(nonceLength, -TAG), AES, key, OPENSSL_RAW_DATA, nonce, sealed.slice(-TAG), context)
        : sodium_crypto_aead_xchacha20poly1305_ietf_decrypt(sealed.slice(nonceLength), context, nonce, key);
    return text === false ? null : text;
  } catch {
    // This PHP lacks OpenSSL, or it is WordPress's sodium, which throws where the extension gives false.
    return null;
  }
}
