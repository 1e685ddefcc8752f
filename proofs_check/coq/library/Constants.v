(** * Exact arithmetic on the constant parts of a formula *)
From Coq Require Import Qround Qabs Qminmax.
From HLCP Require Import Terms.

Lemma number_reduced c : number (Qred c) = Q2R c.
Proof. rewrite number_Q2R. apply Qeq_eqR, Qred_correct. Qed.

Definition is_zero (c : Q) := Z.eqb (Qnum c) 0.

Lemma is_zero_spec c : if is_zero c then Q2R c = 0 else ~ c == 0.
Proof. unfold is_zero, Q2R, Qeq. destruct (Z.eqb_spec (Qnum c) 0) as [->|]; simpl; [ring|lia]. Qed.

(** ** The four operations and whole powers, on numbers *)

Definition fold_unary op a :=
  match op, a with
  | Neg, Num c => Num (Qred (- c))
  | Pow z, Num c => if is_zero c && (z <? 0)%Z then Un op a else Num (Qred (c ^ z))
  | _, _ => Un op a
  end.

Definition fold_binary op a e :=
  match a, e with
  | Num c, Num d =>
      match op with
      | Add => Num (Qred (c + d))
      | Sub => Num (Qred (c - d))
      | Mul => Num (Qred (c * d))
      | Div => if is_zero d then Bin op a e else Num (Qred (c / d))
      | _ => Bin op a e
      end
  | _, _ => Bin op a e
  end.

Lemma eval_fold_unary w op a : eval w (fold_unary op a) = eval w (Un op a).
Proof.
  destruct op; try easy; destruct a as [c| | |]; try easy; cbn [fold_unary].
  - cbn [eval unary_value]. now rewrite number_reduced, number_Q2R, Q2R_opp.
  - destruct (_ && _) eqn:E; [easy|]. cbn [eval unary_value]. rewrite number_reduced, number_Q2R.
    apply RMicromega.Q2RpowerRZ. pose proof (is_zero_spec c). destruct (is_zero c); [right; simpl in E; lia|auto].
Qed.

Lemma eval_fold_binary w op a e : eval w (fold_binary op a e) = eval w (Bin op a e).
Proof.
  destruct a as [c| | |]; try easy. destruct e as [d| | |]; try easy. pose proof (is_zero_spec d).
  destruct op; try easy; cbn [fold_binary]; [| | |destruct (is_zero d); [easy|]];
    cbn [eval binary_value]; rewrite number_reduced, !number_Q2R; auto using Q2R_plus, Q2R_minus, Q2R_mult, Q2R_div.
Qed.

Fixpoint rebuild (unary_node : unary -> term -> term) (binary_node : binary -> term -> term -> term) t :=
  match t with
  | Un op a => unary_node op (rebuild unary_node binary_node a)
  | Bin op a c => binary_node op (rebuild unary_node binary_node a) (rebuild unary_node binary_node c)
  | _ => t
  end.

Lemma eval_rebuild w unary_node binary_node t :
  (forall op a, eval w (unary_node op a) = eval w (Un op a)) ->
  (forall op a c, eval w (binary_node op a c) = eval w (Bin op a c)) ->
  eval w (rebuild unary_node binary_node t) = eval w t.
Proof. intros U B. induction t; cbn [rebuild]; rewrite ?U, ?B; simpl; congruence. Qed.

(** The terms of a certificate are folded like this. *)
Definition fold := rebuild fold_unary fold_binary.

Lemma eval_fold w t : eval w (fold t) = eval w t.
Proof. apply eval_rebuild; auto using eval_fold_unary, eval_fold_binary. Qed.

(** A power whose exponent has turned out to be whole becomes a whole power. *)
Definition whole_power op a e :=
  match op, e with
  | Power, Num (Qmake z 1) => fold_unary (Pow z) a
  | _, _ => fold_binary op a e
  end.

Definition fold_powers := rebuild fold_unary whole_power.

Lemma eval_fold_powers w t : defined w t -> eval w (fold_powers t) = eval w t.
Proof.
  unfold fold_powers. induction t as [| |op a IH|op a IHa e IHe]; cbn [rebuild]; try easy.
  - intros [D _]. rewrite eval_fold_unary. simpl. now rewrite IH.
  - intros (Da%IHa & De%IHe & Domain). cbn [eval]. rewrite <- Da, <- De in *. clear Da De IHa IHe. revert Domain.
    generalize (rebuild fold_unary whole_power a) (rebuild fold_unary whole_power e). clear. intros a e.
    destruct op; try (intros _; apply eval_fold_binary).
    destruct e as [[z []]| | |]; try (intros _; apply (eval_fold_binary w Power)).
    cbn [whole_power]. rewrite eval_fold_unary. cbn. intros [[P|<-] Domain].
    + rewrite power_positive by easy. now apply powerRZ_Rpower.
    + rewrite power_zero. destruct Domain as [|Z%lt_IZR]; [lra|]. destruct z; try easy. apply pow_i. lia.
Qed.

(** ** The other functions, where their values are rational

    [simplify] keeps the value of a formula, but says nothing of whether it is defined. *)

Definition exact_root (c : Q) := Qred (Z.sqrt (Qnum c) # Pos.sqrt (Qden c)).

Definition simplify_unary op a :=
  match op, a with
  | Sqrt, Num c =>
      let root := exact_root c in if Qle_bool 0 root && Qeq_bool (root * root) c then Num root else Un op a
  | Abs, Num c => if Qle_bool 0 c then a else Num (- c)
  | Ln, _ => if same a 1 then 0%term else Un op a
  | (Exp | Cos), _ => if same a 0 then 1%term else Un op a
  | (Sin | Atan | TimesPi), _ => if same a 0 then 0%term else Un op a
  | _, _ => fold_unary op a
  end.

Definition simplify_binary op a e :=
  match op with
  | Add => if same a 0 then e else if same e 0 then a else fold_binary op a e
  | Sub => if same a e then 0%term else if same e 0 then a else fold_binary op a e
  | Mul => if same a 0 then 0%term else if same e 0 then 0%term else fold_binary op a e
  | Div => if same a 0 then 0%term else fold_binary op a e
  | Power => if same a 0 then a else if same a 1 then a else Bin op a e
  | Min => match a, e with Num c, Num d => if Qle_bool c d then a else e | _, _ => Bin op a e end
  | Max => match a, e with Num c, Num d => if Qle_bool c d then e else a | _, _ => Bin op a e end
  | Guard => a
  end.

Definition simplify := rebuild simplify_unary simplify_binary.

Lemma Qle_bool_spec c d : if Qle_bool c d then number c <= number d else number d < number c.
Proof.
  rewrite !number_Q2R. destruct (Qle_bool c d) eqn:E; [now apply Qle_Rle, Qle_bool_iff|].
  apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Ltac by_sameness :=
  repeat match goal with |- context [if same ?a ?c then _ else _] =>
    let E := fresh in destruct (same a c) eqn:E; [apply same_eq in E; try rewrite E|clear E] end.

Lemma eval_simplify_unary w op a : eval w (simplify_unary op a) = eval w (Un op a).
Proof.
  destruct op; cbn [simplify_unary]; try apply eval_fold_unary; by_sameness; try easy;
    try (cbn; now rewrite ?exp_0, ?ln_1, ?sin_0, ?cos_0, ?atan_0, ?Rmult_0_l); destruct a as [c| | |]; try easy.
  - generalize (exact_root c). intros root. pose proof (Qle_bool_spec 0 root) as Pos.
    destruct (Qle_bool 0 root); [|easy]. destruct (Qeq_bool _ c) eqn:E; [|easy].
    apply Qeq_bool_eq, Qeq_eqR in E. rewrite Q2R_mult, <- !number_Q2R in E. simpl. now rewrite <- E, sqrt_square.
  - pose proof (Qle_bool_spec 0 c) as Sign. destruct Qle_bool; simpl; [now rewrite Rabs_pos_eq|].
    now rewrite Rabs_left, !number_Q2R, Q2R_opp.
Qed.

Lemma eval_simplify_binary w op a e : eval w (simplify_binary op a e) = eval w (Bin op a e).
Proof.
  destruct op; cbn [simplify_binary]; by_sameness; try apply eval_fold_binary; try easy; try (cbn; lra).
  1,2: destruct a as [c| | |]; try easy; destruct e as [d| | |]; try easy;
    pose proof (Qle_bool_spec c d); destruct Qle_bool; simpl; unfold Rmin, Rmax; destruct Rle_dec; lra.
  - symmetry. apply power_zero.
  - cbn. rewrite power_positive by lra. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0.
Qed.

Lemma eval_simplify w t : eval w (simplify t) = eval w t.
Proof. apply eval_rebuild; auto using eval_simplify_unary, eval_simplify_binary. Qed.
