/**
 * The cipher, hash and key-exchange engines. MB91403 manual 1.2, 1.6 and 1.7.3 give their
 * functions, addresses and interrupt but no registers, so the layout here is frsim's own
 * (docs/crypto.md).
 */
@NullMarked
package org.frsim.devices.crypto;

import org.jspecify.annotations.NullMarked;
