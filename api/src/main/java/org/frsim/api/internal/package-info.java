/** What lies behind the API. It may change in any release. */
@NullMarked
package org.frsim.api.internal;

import org.jspecify.annotations.NullMarked;
