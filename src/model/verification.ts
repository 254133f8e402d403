/** What checking a certificate found. */
export interface Verification {
  readonly file: string;
  /** `other-source`: the proof holds, but it is not about the source that was given. */
  readonly verdict: 'proved' | 'unproved' | 'other-source';
  /** These three are decimals, exactly as the certificate claims them. They are true only if the verdict is `proved`. */
  readonly delta: string;
  readonly deltaUpper?: string;
  readonly threshold: string;
  /** The claim, in sentences. */
  readonly claim: readonly string[];
  /** The first inequality that fails, or the first difference from the source. */
  readonly failure?: string;
  /** What was not checked. */
  readonly notes: readonly string[];
}
