(** * Facts about signs, and what follows from them by the shape of a formula *)
From HLCP Require Export Terms.
From HLCP Require Import Constants.

(** The signs that a number may have. *)
Record signs := { minus : bool; nought : bool; plus : bool }.

Definition Never := Build_signs false false false.
Definition Negative := Build_signs true false false.
Definition Zero := Build_signs false true false.
Definition Positive := Build_signs false false true.
Definition Nonpositive := Build_signs true true false.
Definition Nonzero := Build_signs true false true.
Definition Nonnegative := Build_signs false true true.
Definition Any := Build_signs true true true.

Definition positive_if (strict : bool) := if strict then Positive else Nonnegative.

Definition has s a :=
  match minus s, nought s, plus s with
  | false, false, false => False | true, true, true => True
  | true, false, false => a < 0 | false, true, true => 0 <= a
  | false, true, false => a = 0 | true, false, true => a <> 0
  | false, false, true => 0 < a | true, true, false => a <= 0
  end.

Lemma has_cases s a :
  has s a <-> minus s = true /\ a < 0 \/ nought s = true /\ a = 0 \/ plus s = true /\ 0 < a.
Proof. destruct s as [[] [] []], (Rtotal_order a 0) as [|[|]]; cbn; intuition (try easy; lra). Qed.

Definition meet s t := Build_signs (minus s && minus t) (nought s && nought t) (plus s && plus t).
Definition complement s := Build_signs (negb (minus s)) (negb (nought s)) (negb (plus s)).
Definition within s t := implb (minus s) (minus t) && implb (nought s) (nought t) && implb (plus s) (plus t).
Definition opposite s := Build_signs (plus s) (nought s) (minus s).

Definition of_sum s t := Build_signs
  (minus s && negb (within t Never) || minus t && negb (within s Never))
  (nought s && nought t || minus s && plus t || plus s && minus t)
  (plus s && negb (within t Never) || plus t && negb (within s Never)).

Definition of_product s t := Build_signs
  (minus s && plus t || plus s && minus t)
  (nought s && negb (within t Never) || nought t && negb (within s Never))
  (minus s && minus t || plus s && plus t).

Definition of_power s z :=
  if (z =? 0)%Z then Build_signs false false (negb (within s Never))
  else if Z.even z then Build_signs false (nought s) (minus s || plus s) else s.

Definition of_number (c : Q) := match Qnum c with Z0 => Zero | Zpos _ => Positive | Zneg _ => Negative end.

Ltac each_sign := repeat match goal with s : signs |- _ => destruct s as [[] [] []] end; cbn; try easy; try lra.

Lemma has_meet s t a : has s a -> has t a -> has (meet s t) a. Proof. each_sign. Qed.
Lemma has_within s t a : within s t = true -> has s a -> has t a. Proof. each_sign. Qed.
Lemma has_opposite s a : has s a -> has (opposite s) (- a). Proof. each_sign. Qed.
Lemma has_sum s t a c : has s a -> has t c -> has (of_sum s t) (a + c). Proof. each_sign. Qed.
Lemma has_or_not s a : has s a \/ has (complement s) a. Proof. each_sign; tauto. Qed.

Lemma has_product s t a c : has s a -> has t c -> has (of_product s t) (a * c).
Proof. each_sign; try nra; intros; apply Rmult_integral_contrapositive; lra. Qed.

Lemma has_inverse s a : has s a -> has s (/ a).
Proof.
  rewrite !has_cases. pose proof (Rinv_lt_0_compat a). pose proof (Rinv_0_lt_compat a).
  intros [|[[? ->]|]]; rewrite ?Rinv_0; tauto.
Qed.

Lemma has_power s z a : has s a -> has (of_power s z) (powerRZ a z).
Proof.
  intros H. assert (Whole : forall e, has (of_power s (Zpos e)) (a ^ Pos.to_nat e)).
  { assert (Even : forall e, has (of_power s 2) (a ^ Pos.to_nat e~0)).
    { intros e. rewrite Pos2Nat.inj_xO, pow_mult. apply has_cases. apply has_cases in H. cbn [of_power Z.eqb Z.even].
      pose proof (pow_lt (a ^ 2) (Pos.to_nat e)) as P. simpl minus; simpl nought; simpl plus.
      destruct H as [[-> ?]|[[-> ->]|[-> ?]]]; rewrite ?orb_true_r; [| |]; try (do 2 right; split; [easy|apply P; nra]).
      right. left. split; [easy|]. rewrite (pow_i 2), pow_i by lia. easy. }
    intros [e|e|]; [|apply Even|now rewrite pow_1].
    rewrite Pos2Nat.inj_xI, <- Pos2Nat.inj_xO.
    specialize (Even e). cbn [pow]. pose proof (pow_nonzero a (Pos.to_nat e~0)) as Nonzero.
    revert H Even Nonzero. generalize (a ^ Pos.to_nat e~0). intros c.
    destruct (Req_dec a 0) as [->|]; [rewrite Rmult_0_l; now intros|]. each_sign; intros; assert (0 < c) by lra; nra. }
  destruct z as [|e|e]; [revert H; clear Whole; each_sign|apply Whole|]. apply has_inverse, (Whole e).
Qed.

Lemma has_number c : has (of_number c) (number c).
Proof.
  rewrite number_Q2R. unfold of_number, Q2R. assert (0 < / IZR (Zpos (Qden c))) by now apply Rinv_0_lt_compat, IZR_lt.
  destruct (Qnum c) as [|e|e]; cbn [has minus nought plus Zero Positive Negative];
    [lra|pose proof (IZR_lt 0 (Zpos e) eq_refl); nra|pose proof (IZR_lt (Zneg e) 0 eq_refl); nra].
Qed.

(** ** Facts *)

(** The term is defined, and has one of these signs. *)
Definition fact : Set := term * signs.
Definition holds w (f : fact) := defined w (fst f) /\ has (snd f) (eval w (fst f)).
Definition context := list fact.

Definition met (value : term -> R) (f : fact) := has (snd f) (value (fst f)).

Definition entails facts goal := forall w, Forall (holds w) facts -> holds w goal.

Ltac open_lists := repeat (rewrite Forall_cons_iff || rewrite Forall_nil_iff).

(** ** The signs of a term. [None] means that it is not known to be defined. *)

Fixpoint stated (facts : context) t (so_far : option signs) :=
  match facts with
  | [] => so_far
  | (u, s) :: rest => stated rest t (if same u t then Some (match so_far with Some s' => meet s s' | None => s end) else so_far)
  end.

Definition is_within (found : option signs) t := match found with Some s => within s t | None => false end.

Definition unary_signs op s :=
  match op with
  | Neg => Some (opposite s)
  | Pow z => if (0 <=? z)%Z || within s Nonzero then Some (of_power s z) else None
  | Sqrt => if within s Nonnegative then Some Any else None
  | Ln => if within s Positive then Some Any else None
  | _ => Some Any
  end.

Definition binary_signs op s t (larger_is_positive : bool) :=
  match op with
  | Add => Some (of_sum s t)
  | Sub => Some (of_sum s (opposite t))
  | Mul => Some (of_product s t)
  | Div => if within t Nonzero then Some (of_product s t) else None
  | Guard => Some s
  | Power => if within s Positive || within s Nonnegative && (within t Positive || larger_is_positive) then Some Any else None
  | Max => Some (if within s Positive || within t Positive then Positive else Any)
  | Min => Some Any
  end.

Fixpoint signs_of facts t :=
  stated facts t
    match t with
    | Num c => Some (of_number c)
    | Var _ => Some Any
    | Un op a => match signs_of facts a with Some s => unary_signs op s | None => None end
    | Bin op a c =>
        match signs_of facts a, signs_of facts c with
        | Some s, Some s' =>
            binary_signs op s s' (binary_eq_dec op Power &&& is_within (stated facts (Bin Max a c) None) Positive)
        | _, _ => None
        end
    end.

Definition knows facts (f : fact) := is_within (signs_of facts (fst f)) (snd f).

Section Soundness.
  Variables (w : point) (facts : context).
  Hypothesis facts_hold : Forall (holds w) facts.

  Let right t found := match found with Some s => holds w (t, s) | None => True end.

  Lemma stated_right t : forall so_far, right t so_far -> right t (stated facts t so_far).
  Proof.
    induction facts as [|[u s] rest IH]; intros so_far Right; [easy|].
    apply Forall_cons_iff in facts_hold as [[D H] Rest]. simpl. apply (IH Rest).
    destruct (same u t) eqn:E; [apply same_eq in E as ->|easy].
    split; [easy|]. destruct so_far; [apply has_meet, Right|]; easy.
  Qed.

  Lemma is_within_right t found s : right t found -> is_within found s = true -> holds w (t, s).
  Proof. destruct found; [|easy]. intros [D H] W. split; [easy|]. eapply has_within; eassumption. Qed.

  Lemma signs_of_right t : right t (signs_of facts t).
  Proof.
    induction t as [c|i|op a IH|op a IHa c IHc]; cbn [signs_of]; apply stated_right.
    - split; [easy|apply has_number].
    - easy.
    - destruct (signs_of facts a) as [s|]; [|easy]. destruct IH as [D H]. simpl in D, H.
      pose proof (fun t W => has_within s t _ W H) as Sub.
      destruct op; try easy; cbn [unary_signs].
      + split; [easy|now apply has_opposite].
      + specialize (Sub Nonnegative). destruct within; [repeat split; auto; now apply Sub|easy].
      + specialize (Sub Positive). destruct within; [repeat split; auto; now apply Sub|easy].
      + destruct (_ || _) eqn:E; [|easy]. repeat split; [easy| |now apply has_power].
        destruct z; try easy. now apply (Sub Nonzero).
    - destruct (signs_of facts a) as [s|], (signs_of facts c) as [s'|]; try easy.
      destruct IHa as [Da Ha], IHc as [Dc Hc]. simpl in Da, Dc, Ha, Hc.
      pose proof (fun t W => has_within s t _ W Ha) as A. pose proof (fun t W => has_within s' t _ W Hc) as C.
      destruct op; try easy; cbn [binary_signs].
      + split; [easy|now apply has_sum].
      + split; [easy|now apply has_sum, has_opposite].
      + split; [easy|now apply has_product].
      + specialize (C Nonzero). destruct within; [|easy]. repeat split; auto; [now apply C|now apply has_product, has_inverse].
      + split; [easy|]. destruct (_ || _) eqn:E; [|easy].
        apply orb_prop in E as [E%A|E%C]; cbn in *; unfold Rmax; destruct Rle_dec; lra.
      + destruct (_ || _) eqn:E; [|easy]. split; [|easy]. do 2 (split; [easy|]).
        apply orb_prop in E as [E%A|[E%A [F%C|F]%orb_prop]%andb_prop]; try (cbn in *; lra).
        apply (is_within_right (Bin Max a c)) in F as [_ F]; [|now apply stated_right].
        revert E F. cbn. unfold Rmax. destruct Rle_dec; lra.
  Qed.

  Lemma signs_of_sound t s : signs_of facts t = Some s -> holds w (t, s).
  Proof. intros E. pose proof (signs_of_right t) as H. now rewrite E in H. Qed.

  Lemma knows_sound f : knows facts f = true -> holds w f.
  Proof. destruct f. apply is_within_right, signs_of_right. Qed.
End Soundness.
