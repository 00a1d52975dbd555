/** What a confirmation in exact fractions takes and gives. */
import type { ErrorBoundsOptions } from "../bounds/error-bounds.ts";
import type { ClaimForm } from "../check.ts";

/** What {@link confirmInFractions} takes. */
export interface ConfirmationOptions extends ErrorBoundsOptions {
  /** ε₃. If given, the bounds are the family theorem's, for the family of this one problem. */
  familyMargin?: number;
}

/** What {@link confirmInFractions} returns. */
export interface Confirmation {
  /** Whether the printed assumptions hold exactly, and the partition is a limit of PASA under the exact ψ. */
  readonly printedAssumptionsHold: boolean;
  /** Each bound and its score as fractions in lowest terms, and whether the score exceeds the bound. */
  readonly rows: readonly {
    quantity: string;
    form: ClaimForm;
    measured: string;
    bound: string;
    tightness: number | null;
    exceeds: boolean;
  }[];
}
