/** The dashboard, on the command line. */
@NullMarked
package org.frsim.app.web;

import org.jspecify.annotations.NullMarked;
