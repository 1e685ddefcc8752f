(** * Comparisons, and the statements that are made of them *)
From HLCP Require Export Signs.
From HLCP Require Import Constants.

Inductive relation := Less | AtMost | AtLeast | Equal | Differs.
Record comparison := Compare { lhs : term; how : relation; rhs : term }.

Declare Scope comparison_scope.
Delimit Scope comparison_scope with comparison.
Bind Scope comparison_scope with comparison.
Notation "a < c" := (Compare a Less c) : comparison_scope.
Notation "a <= c" := (Compare a AtMost c) : comparison_scope.
Notation "a >= c" := (Compare a AtLeast c) : comparison_scope.
Notation "a = c" := (Compare a Equal c) : comparison_scope.
Notation "a <> c" := (Compare a Differs c) : comparison_scope.

Definition related how (a c : R) :=
  match how with Less => a < c | AtMost => a <= c | AtLeast => a >= c | Equal => a = c | Differs => a <> c end.

(** It compares the values, whether or not they are defined. Statements say that apart. *)
Definition true_at w c := related (how c) (eval w (lhs c)) (eval w (rhs c)).

Definition on_sides (f : term -> term) c := Compare (f (lhs c)) (how c) (f (rhs c)).

Definition canonical c := match how c with AtLeast => Compare (rhs c) AtMost (lhs c) | _ => c end.

(** ** As facts *)

Definition signs_for how :=
  match how with Less => Positive | AtMost => Nonnegative | AtLeast => Nonpositive | Equal => Zero | Differs => Nonzero end.

Definition fact_of c : fact :=
  let (a, rel, e) := canonical c in
  if same a 0 then (e, signs_for rel)
  else if same e 0 then (a, opposite (signs_for rel))
  else (fold_binary Sub e a, signs_for rel).

Lemma fact_of_spec w c : holds w (fact_of c) <-> defined w (lhs c) /\ defined w (rhs c) /\ true_at w c.
Proof.
  assert (D : forall a e, defined w (fold_binary Sub e a) <-> defined w a /\ defined w e)
    by (intros [] []; simpl; tauto).
  destruct c as [a [] e]; unfold fact_of, true_at, holds; cbn [canonical lhs how rhs];
    by_sameness; cbn [fst snd]; rewrite ?eval_fold_binary, ?D; cbn; intuition lra.
Qed.

(** A fact about a difference may have it either way round. *)
Definition knows_comparison facts c :=
  knows facts (fact_of c) ||| knows facts ((rhs c - lhs c)%term, signs_for (how c))
  ||| knows facts ((lhs c - rhs c)%term, opposite (signs_for (how c))).

Lemma knows_comparison_sound w facts c : Forall (holds w) facts -> knows_comparison facts c = true -> holds w (fact_of c).
Proof.
  intros H [[K|K]%orb_prop|K]%orb_prop; apply (knows_sound w _ H) in K; [easy| |]; apply fact_of_spec;
    revert K; unfold true_at, holds; destruct (how c); cbn; intuition lra.
Qed.

(** Takes in a true comparison, if its sides are known to be defined. *)
Definition assume c (facts : context) :=
  if knows facts (lhs c, Any) &&& knows facts (rhs c, Any) then fact_of c :: facts else facts.

Lemma assume_holds w c facts : true_at w c -> Forall (holds w) facts -> Forall (holds w) (assume c facts).
Proof.
  intros T H. unfold assume. destruct (knows facts (lhs c, Any)) eqn:L, (knows facts (rhs c, Any)) eqn:R; try easy.
  apply (knows_sound w _ H) in L as [L _], R as [R _]. constructor; [now apply fact_of_spec|easy].
Qed.

(** ** Statements. [meaning] computes to the formula that one would write. *)

Inductive item := Assume (c : comparison) | Show (c : comparison).

Fixpoint meaning (truth : comparison -> Prop) items :=
  match items with
  | [] => True
  | [Show c] => truth c
  | Show c :: rest => truth c /\ meaning truth rest
  | Assume c :: rest => truth c -> meaning truth rest
  end.

Lemma meaning_show truth c rest : meaning truth (Show c :: rest) <-> truth c /\ meaning truth rest.
Proof. destruct rest; simpl; tauto. Qed.

Fixpoint assuming (truth : comparison -> Prop) cs (goal : Prop) :=
  match cs with [] => goal | c :: rest => truth c -> assuming truth rest goal end.

Lemma assuming_spec truth cs goal : assuming truth cs goal <-> (Forall truth cs -> goal).
Proof. induction cs; simpl; open_lists; tauto. Qed.

Definition together truth cs := meaning truth (map Show cs).

Lemma together_spec truth cs : together truth cs <-> Forall truth cs.
Proof. unfold together. induction cs; cbn [map]; rewrite ?meaning_show; open_lists; simpl; tauto. Qed.

(** To see that a statement is a [meaning], Coq unfolds these first, and not [sqrt] or [exp]. *)
Strategy expand [meaning assuming together true_at related eval unary_value binary_value number powerRZ lhs how rhs].
