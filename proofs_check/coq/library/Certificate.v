(** * The checker for statements about real numbers *)
From HLCP Require Export Enclosure Comparisons.
From HLCP Require Import Constants Identity Laws Descent Subdivision.

(** Each rule but the first two adds a fact, and goes on with [next]. *)
Inductive proof :=
| Evident
| Absurd (t : term)
| Cases (f : fact) (yes no : proof)
| Have (f : fact) (why next : proof)
| ByIdentity (t form : term) (next : proof)
| ByLaws (t other : term) (m : Z) (next : proof)
| Enclose (B : box) (order : nat) (bits : positive) (centre : list Q) (f : fact) (next : proof)
| Subdivide (depth : nat) (B : box) (origin : list Q) (t : term) (strict : bool) (next : proof)
| ByDescent (d : descent) (of_domain of_face of_slope next : proof).

Definition folded (f : fact) : fact := (fold (fst f), snd f).

Definition use_law (facts : context) (l : law) :=
  if all (fun f => knows facts (folded f)) (fst l) &&& knows facts (fold (fst (snd l)), Any)
  then folded (snd l) :: facts else facts.

Fixpoint in_box facts j (B : box) :=
  match B with
  | [] => true
  | (low, high) :: rest =>
      match low with Some c => knows_comparison facts (Num c <= Var j) | None => true end &&&
      match high with Some c => knows_comparison facts (Var j <= Num c) | None => true end &&&
      in_box facts (S j) rest
  end.

Fixpoint proves (why : proof) (facts : context) (goal : fact) :=
  match why with
  | Evident => knows facts goal
  | Absurd t => knows facts (t, Never)
  | Cases (t, s) yes no =>
      knows facts (t, Any) &&& proves yes ((t, s) :: facts) goal &&& proves no ((t, complement s) :: facts) goal
  | Have f why next => proves why facts f &&& proves next (f :: facts) goal
  | ByIdentity t form next =>
      match signs_of facts form with
      | Some s => knows facts (t, Any) &&& identical t form &&& proves next ((t, s) :: facts) goal
      | None => false
      end
  | ByLaws t other m next =>
      knows facts (t, Any) &&& knows facts (other, Any) &&& proves next (fold_left use_law (laws_of t other m) facts) goal
  | Enclose B order bits centre f next =>
      in_box facts 0 B &&& encloses B order bits centre f &&& proves next (f :: facts) goal
  | Subdivide depth B origin t strict next =>
      in_box facts 0 B &&& subdivides depth B origin t strict &&& proves next ((t, positive_if strict) :: facts) goal
  | ByDescent d of_domain of_face of_slope next =>
      descends d facts &&& proves of_domain (with_face d) (function d, Any) &&& proves of_face (across d) (on_face d) &&&
      proves of_slope (between d) (rise d) &&& proves next (descended d :: facts) goal
  end.

Lemma met_folded w f : met (eval w) (folded f) <-> met (eval w) f.
Proof. unfold met. simpl. now rewrite eval_fold. Qed.

Lemma laws_hold w laws : Forall (valid w) laws ->
  forall facts, Forall (holds w) facts -> Forall (holds w) (fold_left use_law laws facts).
Proof.
  induction 1 as [|l rest Valid _ IH]; intros facts H; [easy|]. apply IH. unfold use_law.
  checked_as E; [|easy]. apply andb_prop in E as [Premises [D _]%(knows_sound w _ H)].
  constructor; [|easy]. split; [easy|]. apply met_folded, Valid, (all_true _ _ _ Premises).
  intros f K%(knows_sound w _ H). apply met_folded, K.
Qed.

Lemma in_box_sound w facts B : Forall (holds w) facts -> in_box facts 0 B = true -> inside w B.
Proof.
  intros H. enough (G : forall j, in_box facts j B = true -> forall i, on_side (nth i B (None, None)) (w (j + i)%nat))
    by exact (G O).
  induction B as [|[low high] rest IH]; intros j E [|i]; try easy; cbn [in_box nth] in *.
  - apply andb_prop in E as [[L U]%andb_prop _]. rewrite Nat.add_0_r. split; [destruct low|destruct high]; try easy.
    + now apply (knows_comparison_sound w _ _ H), fact_of_spec in L.
    + now apply (knows_comparison_sound w _ _ H), fact_of_spec in U.
  - rewrite <- plus_n_Sm. apply (IH (S j)). now apply andb_prop in E.
Qed.

Theorem proves_sound why : forall facts goal, proves why facts goal = true -> entails facts goal.
Proof.
  induction why as [|t|[t s] yes IHyes no IHno|f why IHwhy next IH|t form next IH|t other m next IH| | |];
    intros facts goal E w H; cbn [proves] in E; pose proof (knows_sound w _ H) as Known.
  - auto.
  - now destruct (Known _ E) as [? []].
  - apply andb_prop in E as [[K Yes]%andb_prop No]. destruct (Known _ K) as [D _].
    destruct (has_or_not s (eval w t)); [apply (IHyes _ _ Yes)|apply (IHno _ _ No)]; now constructor.
  - apply andb_prop in E as [Why Next]. apply (IH _ _ Next). constructor; [now apply (IHwhy _ _ Why)|easy].
  - destruct (signs_of facts form) as [s|] eqn:Form; [|easy]. apply (signs_of_sound w _ H) in Form as [Df Sign].
    apply andb_prop in E as [[K Same]%andb_prop Next]. destruct (Known _ K) as [D _].
    apply (IH _ _ Next). constructor; [|easy].
    split; [easy|]. simpl. now rewrite (identical_sound w _ _ Same).
  - apply andb_prop in E as [[K K']%andb_prop Next]. destruct (Known _ K), (Known _ K').
    apply (IH _ _ Next), laws_hold; [|easy].
    now apply laws_valid.
  - split_checks. eapply IHwhy; [eassumption|]. eauto using encloses_sound, in_box_sound.
  - split_checks. eapply IHwhy; [eassumption|]. constructor; [|easy]. eapply subdivides_sound; eauto using in_box_sound.
  - split_checks. eapply IHwhy4; [eassumption|]. constructor; [|easy]. apply (descent_sound d facts); auto.
Qed.

(** ** Whole statements *)

Definition point_of (values : list R) : point := fun j => nth j values 0.

(** There is a proof for each [Show]. *)
Fixpoint shows items (proofs : list proof) facts :=
  match items, proofs with
  | [], _ => true
  | Assume c :: rest, _ => shows rest proofs (assume c facts)
  | Show c :: rest, why :: others => proves why facts (fact_of c) &&& shows rest others (fact_of c :: facts)
  | Show _ :: _, [] => false
  end.

Theorem certified w items proofs : shows items proofs [] = true -> meaning (true_at w) items.
Proof.
  generalize (Forall_nil (holds w)). generalize (@nil fact). revert proofs.
  induction items as [|[c|c] rest IH]; intros proofs facts H E; [easy| |].
  - intros T. eapply IH, E. now apply assume_holds.
  - destruct proofs; [easy|]. apply andb_prop in E as [Why%proves_sound Rest]. specialize (Why w H).
    apply meaning_show. split; [now apply fact_of_spec|]. eapply IH, Rest. now constructor.
Qed.

(** There is a proof for each [Assume] before the item that fails, and one that it fails. *)
Fixpoint fails items failing (proofs : list proof) facts :=
  match items, failing, proofs with
  | Show c :: _, O, why :: _ => proves why facts (fst (fact_of c), complement (snd (fact_of c)))
  | Show _ :: rest, S later, _ => fails rest later proofs facts
  | Assume c :: rest, S later, why :: others => proves why facts (fact_of c) &&& fails rest later others facts
  | _, _, _ => false
  end.

Definition pinned (values : list Q) : context :=
  map (fun j => fact_of (Var j = Num (nth j values 0%Q))) (seq 0 (length values)).

Lemma pinned_holds values : Forall (holds (point_of (map number values))) (pinned values).
Proof.
  apply Forall_map, Forall_forall. intros j _. apply fact_of_spec. repeat split. exact (map_nth number values 0%Q j).
Qed.

Lemma fails_to_hold w c : holds w (fst (fact_of c), complement (snd (fact_of c))) -> ~ true_at w c.
Proof.
  intros [_ H]. revert H. destruct c as [a [] e]; unfold fact_of, true_at; cbn [canonical lhs how rhs];
    by_sameness; cbn [fst snd]; rewrite ?eval_fold_binary; cbn; lra.
Qed.

Theorem refuted values items failing proofs :
  fails items failing proofs (pinned values) = true -> ~ meaning (true_at (point_of (map number values))) items.
Proof.
  pose proof (pinned_holds values) as H. revert failing proofs.
  induction items as [|[c|c] rest IH]; intros [|later] proofs E; try easy; rewrite ?meaning_show.
  - destruct proofs; [easy|]. apply andb_prop in E as [Why%proves_sound Rest]. intros M.
    apply (IH _ _ Rest), M, fact_of_spec, Why, H.
  - destruct proofs; [easy|]. intros [T _]. revert T. apply fails_to_hold, (proves_sound _ _ _ E), H.
  - intros [_ M]. exact (IH _ _ E M).
Qed.

(** Where these conditions hold, [slope] is the derivative of t in the variable j. *)
Theorem differentiated w conditions j t slope :
  is_slope (fold_left (fun facts c => assume c facts) conditions []) j t slope = true ->
  assuming (true_at w) conditions (derivable_pt_lim (fun a => eval (Derivative.update w j a) t) (w j) (eval w slope)).
Proof.
  intros E. apply assuming_spec. intros T. apply (is_slope_sound w) in E as (D & D' & <-).
  - now apply Derivative.derivative_correct.
  - clear E. generalize (Forall_nil (holds w)). generalize (@nil fact). induction T; simpl; auto using assume_holds.
Qed.

Strategy expand [point_of Derivative.update].

(** The kernel runs the checker when the proof ends. *)
Ltac run_checker := vm_cast_no_check (eq_refl true).
